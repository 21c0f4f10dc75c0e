"""Keeping the user's work in their browser."""
