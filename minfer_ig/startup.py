"""Ctrl-C while the command starts.

Python imports the whole package before the command's first line runs, and an interrupt in those
seconds would print a traceback. So the package imports this module first.
"""

import os
import signal
import sys

INTERRUPTED = 130  # as a shell reports it


def _leave(*_: object) -> None:
    os._exit(INTERRUPTED)  # an exception might be swallowed by a library that is loading


def _is_command() -> bool:
    if sys.argv[:1] == ["-m"]:  # Python is still looking for the module to run
        return sys.orig_argv[-len(sys.argv)] == "minfer_ig"
    return bool(sys.argv) and os.path.basename(sys.argv[0]) in ("minfer", "minfer.exe")


def finish() -> None:
    """From here on Ctrl-C raises as usual, so that half-written files are cleared away."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if _is_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
