"""What runs: the interlocking, the field around it, and the shift that joins them."""

from machines.scenarios.replay import replay
from machines.shift.reply import Reply
from machines.shift.shift import Shift

__all__ = ["Reply", "Shift", "replay"]
