"""`python -m tui.host NAME [--paused]`, as `Launch` runs it."""

import os
import sys
from functools import partial

from tui import do_without_ssl


def main() -> None:
    # The starter reaps the parent, and is never left with a zombie.
    if os.fork():
        os._exit(0)
    do_without_ssl()
    # Imported after the fork, so that the starter does not wait for them.
    from tui.host.folder import Folder
    from tui.host.process import run_detached, run_shift

    sys.exit(run_detached(partial(run_shift, Folder(sys.argv[1]), paused="--paused" in sys.argv)))


if __name__ == "__main__":
    main()
