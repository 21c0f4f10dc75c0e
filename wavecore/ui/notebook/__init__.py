"""The notebook on a page: its cells, its text, its files and its state."""
