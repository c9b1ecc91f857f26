"""`python -m minfer_ig` is the command `minfer`."""

import sys

from minfer_ig.cli import main

if __name__ == "__main__":
    sys.exit(main())
