"""The documentation site, which ``python start.py docs`` builds with Sphinx."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from wavecore.version import __version__

project = html_title = "Wavecore"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "numpydoc"]
myst_heading_anchors = 4
smartquotes = False  # Quoted options must stay fit to copy.
autodoc_typehints = "none"
numpydoc_show_class_members = False

html_theme = "furo"
html_favicon = "../assets/icon.svg"
html_show_copyright = html_show_sourcelink = html_copy_source = False
