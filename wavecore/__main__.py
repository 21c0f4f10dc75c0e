"""``python -m wavecore`` is the ``wavecore`` command."""

import sys

from wavecore.cli import main

if __name__ == "__main__":
    sys.exit(main())
