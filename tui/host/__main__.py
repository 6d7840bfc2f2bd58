"""`python -m tui.host NAME [--paused]`, as `Launch` runs it."""

import os
import sys


def main() -> None:
    # The starter reaps the parent, and is never left with a zombie.
    if os.fork():
        os._exit(0)
    from tui.host.folder import Folder
    from tui.host.running import live

    sys.exit(live(Folder(sys.argv[1]), "--paused" in sys.argv))


if __name__ == "__main__":
    main()
