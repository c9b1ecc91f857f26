"""The command `minfer`."""

import os
import sys
import warnings
from collections.abc import Sequence

from minfer_ig import startup
from minfer_ig.cli import commands
from minfer_ig.cli.arguments import UsageError, as_flag, parse
from minfer_ig.cli.output import tell, warnings_told_once
from minfer_ig.errors import InputError, SampleWarning
from minfer_ig.messages import spelling

PIPE_CLOSED = 141  # as a shell reports it


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    with spelling(as_flag), warnings.catch_warnings(), warnings_told_once():
        warnings.simplefilter("default", SampleWarning)
        try:
            startup.finish()
            arguments = parse(argv)
            getattr(commands, arguments.command)(arguments)
        except UsageError as error:
            tell("error", str(error))
            return 2
        except InputError as error:
            tell("error", str(error))
            return 1
        except KeyboardInterrupt:
            return startup.INTERRUPTED
        except BrokenPipeError:
            # Python would complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return PIPE_CLOSED
        except MemoryError:
            tell(
                "error",
                "out of memory: use minfer approximate, with a low --max-edges.",
            )
            return 1
        except OSError as error:
            tell("error", f"{error}.")
            return 1
    return 0
