"""The plain data in which each part of a running plant writes down its state.

A part has `save() -> Data` and `load(data)`. What it saves goes through JSON unchanged, names
things by their ids, and shares nothing with the live part. `load` works on a fresh or a used part,
after the clock has been loaded. A key that is added later needs a default, for old checkpoints.
"""

from __future__ import annotations

from typing import Any

Data = dict[str, Any]


class CheckpointError(ValueError):
    """The data is damaged, or is not this station's."""
