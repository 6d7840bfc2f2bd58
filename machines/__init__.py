"""What runs: the interlocking, the field around it, and the shift that joins them."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"
__all__ = ["Reply", "Shift", "replay"]
_HOMES = {"Reply": "shift.reply", "Shift": "shift.shift", "replay": "scenarios.replay"}

if TYPE_CHECKING:
    from machines.scenarios.replay import replay
    from machines.shift.reply import Reply
    from machines.shift.shift import Shift
else:

    def __getattr__(name: str) -> object:
        """Imported when first asked for, so that a console starts without the simulation."""
        if name not in _HOMES:
            raise AttributeError(f"module 'machines' has no attribute '{name}'")
        return getattr(import_module(f"machines.{_HOMES[name]}"), name)
