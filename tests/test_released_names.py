import json
from pathlib import Path

import pytest

from tests.released_names import names

RELEASES = [
    json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("released_names_*.json"))
]


@pytest.mark.parametrize("key", sorted({key for release in RELEASES for key in release}))
def test_a_released_function_keeps_its_arguments_and_its_results_names(key):
    released = {name for release in RELEASES for name in release.get(key, "").split()}
    assert released <= set(" ".join(names(key)).split())
