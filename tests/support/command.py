"""Run the installed command as a user does."""

import subprocess
import sys
from pathlib import Path

LEVERFRAME = str(Path(sys.executable).with_name("leverframe"))


def leverframe(*arguments, input="", **options):
    command = [LEVERFRAME, *map(str, arguments)]
    done = subprocess.run(command, input=input, capture_output=True, text=True, **options)
    assert "Traceback" not in done.stderr
    return done
