"""Wavecore's own rules, and their words: one folder for each of the three questions."""
