"""What goes wrong between a person and a host."""

from dataclasses import replace

from stations.errors import InputError, Place, Problem


class ShiftError(InputError):
    """It is shown as any other bad input is, with the shift's name for the place."""

    def __init__(self, name: str, cause: str, fix: str = "") -> None:
        super().__init__([Problem(Place(f"shift '{name[:80]}'"), cause, fix)])


class Resuming(ShiftError):
    """Its host will answer once it has been through the recording."""

    def __init__(self, name: str, part: float) -> None:
        super().__init__(name, f"it is being resumed, and {part:.0%} is done")


def for_a_guest(error: InputError) -> InputError:
    """A confined login cannot run the commands or touch the files that a fix would name."""
    return InputError(
        replace(each, fix="Tell whoever gave you this login.") for each in error.problems
    )
