"""Bašta's (2015) test of whether a series' variability changes over time."""
