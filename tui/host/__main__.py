"""`python -m tui.host NAME [--paused]`, as `Launch` runs it."""

import json
import os
import sys
from contextlib import suppress
from dataclasses import astuple


def _tell_starter(**word: object) -> None:
    with suppress(OSError):  # The starter may have been killed meanwhile.
        os.write(1, json.dumps(word).encode())
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def main() -> None:
    # The starter reaps the parent, and is never left with a zombie.
    if os.fork():
        os._exit(0)
    from stations.errors import InputError
    from tui.host.folder import Folder
    from tui.host.running import run

    try:
        run(Folder(sys.argv[1]), lambda said: _tell_starter(notices=said), "--paused" in sys.argv)
    except InputError as error:
        _tell_starter(problems=[astuple(problem) for problem in error.problems])
        sys.exit(2)


if __name__ == "__main__":
    main()
