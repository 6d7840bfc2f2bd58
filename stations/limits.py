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
