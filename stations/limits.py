"""Bounds on input, far above real use, so that a bad file is refused in bounded memory."""

FILE_BYTES = 16 * 1024 * 1024
NESTING = 32
VALUES = 1_000_000
ALIASED_VALUES = 100_000
DRAWING_CELLS = 500_000
DRAWING_ROWS, DRAWING_COLUMNS = 5_000, 20_000
DEVICES = 20_000
ROUTES = 20_000
CONFLICTS = 2_000_000
ROUTE_PIECES = 500_000  # of track, counted once for each route over them
SEARCHED_PIECES = 20_000_000  # counted once for each path that is tried over them


class PastLimitError(Exception):
    """Says what there is too much of."""


class Allowance:
    """What is left of a limit. `cause` has a place for its figure."""

    def __init__(self, most: int, cause: str) -> None:
        self.left, self.cause = most, cause.format(f"{most:,}")

    def spend(self, amount: int = 1) -> None:
        self.left -= amount
        if self.left < 0:
            raise PastLimitError(self.cause)
