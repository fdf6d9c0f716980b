"""The `trussopt` program, which `python -m trussopt` also runs."""

import signal
import sys

from ._native import run_program


def _main() -> None:
    # Python's handler would only take note of Ctrl-C, and act when the program has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_program(["trussopt", *sys.argv[1:]]))


if __name__ == "__main__":
    _main()
