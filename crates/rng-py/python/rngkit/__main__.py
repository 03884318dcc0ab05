"""The ``rng`` command."""

import signal
import sys

from rngkit import _native


def main() -> None:
    """Runs the command with this process's arguments, and exits with its status."""
    # Python's own handler would only note the signal, and wait for the command to end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["rng", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
