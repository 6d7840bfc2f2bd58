"""Print each run-time dependency pinned to the lowest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
for requirement in map(Requirement, project["dependencies"]):
    (floor,) = (each.version for each in requirement.specifier if each.operator in (">=", "=="))
    print(f"{requirement.name}=={floor}")
