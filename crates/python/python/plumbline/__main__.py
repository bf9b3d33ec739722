"""The `plumbline` command."""

import signal
import sys

from plumbline import _native


def main() -> int:
    # Python would put off an interrupt until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["plumbline", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
