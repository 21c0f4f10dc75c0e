"""Tests of whether several series move together in the long run."""
