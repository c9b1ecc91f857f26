"""The command `minfer`."""

import os
import sys
import warnings
from collections.abc import Sequence

from minfer_ig.cli.arguments import UsageError, in_flags, parse
from minfer_ig.cli.output import tell
from minfer_ig.errors import InputError, SampleWarning

# As a shell reports a program that a signal ended.
INTERRUPTED, PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    try:
        arguments = parse(argv)
        from minfer_ig.cli import commands  # after --help, which should not wait for Numba

        with warnings.catch_warnings():
            warnings.simplefilter("default", SampleWarning)
            warnings.showwarning = lambda message, *_: tell("warning", in_flags(str(message)))
            getattr(commands, arguments.command)(arguments)
    except UsageError as error:
        tell("error", str(error))
        return 2
    except InputError as error:
        tell("error", in_flags(str(error)))
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except MemoryError:
        tell("error", "there is not enough memory: take a sample first, or a smaller one.")
        return 1
    except OSError as error:
        tell("error", f"{error}.")
        return 1
    return 0
