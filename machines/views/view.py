"""OLD: import from machines.views.plant and machines.views.types."""

from typing import Any, cast

from machines.shift.shift import Shift
from machines.views import plant

View = dict[str, dict[str, Any]]  # OLD


def plant_view(shift: Shift) -> View:  # OLD
    return cast(View, plant.plant_view(shift))
