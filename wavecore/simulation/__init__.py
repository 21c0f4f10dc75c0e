"""Simulated processes, power curves, and size and power studies."""
