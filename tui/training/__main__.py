"""`python -m tui.training ID`: the host of an exercise, as `Launch` runs it."""

import os
import sys

from tui import do_without_ssl

if __name__ == "__main__":
    # The starter reaps the parent, and is never left with a zombie.
    if os.fork():
        os._exit(0)
    do_without_ssl()
    from tui.training.exercise_host import run

    sys.exit(run(sys.argv[1]))
