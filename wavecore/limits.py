"""Sizes that hold across the product. Limits of one method stand beside that method."""

MAX_OBSERVATIONS = 2_000_000
MIN_TEST_OBSERVATIONS = 16
MIN_DRAWS = 99
MAX_DRAWS = 99_999
MAX_RESAMPLED_VALUES = 2_000_000_000
"""Draws times observations in one call."""

BATCH_VALUES = 2**16
"""Values held at once by batched work: small enough to stay in the processor's cache."""
