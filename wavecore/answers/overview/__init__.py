"""A whole panel at a glance: the quality of each series, what they share, and how they moved."""
