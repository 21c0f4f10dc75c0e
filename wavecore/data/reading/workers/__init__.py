"""Scripts that open one format each, in a process of their own. See `isolation` for the reason.

Each imports its library and writes one byte to show that it did. It then reads a file from
standard input, and writes with `marshal` either a sentence that refuses the file, or a list of
sheets: (name, visible, width, texts joined by NUL, which cells are numbers, merged rows, notes).
They import nothing of Wavecore, so that they start quickly.
"""
