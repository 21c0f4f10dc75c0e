"""Names that must stay text wherever they appear, and a simulated table that has them."""

import numpy as np
import pandas as pd

NAMES = ["<script>x()</script>", "![x](x.png)", "$a$", "=1+1", "a_b & c%", 'say "hi"\nit\'s']


def table():
    walks = np.random.default_rng(3).normal(size=(80, len(NAMES))).cumsum(axis=0).round(3)
    return pd.DataFrame(walks, pd.date_range("2000", periods=80, freq="QS", name="date"), NAMES)
