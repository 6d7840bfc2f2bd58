"""Find and load stations: from the library by name, or from a file."""

from __future__ import annotations

from pathlib import Path

from stations.errors import InputError, Place, Problem, suggest
from stations.model import Station
from stations.reading.document import parse_document, read_text
from stations.units import fold

LIBRARY = Path(__file__).parent / "library"
EXAMPLES = Path(__file__).parent / "examples"
TEMPLATE = Path(__file__).parent / "template.yaml"


def library_paths() -> dict[str, Path]:
    return {path.parent.name: path for path in sorted(LIBRARY.glob("*/station.yaml"))}


def example_paths() -> dict[str, Path]:
    """Files to start from. Unlike the library's, they have no scenarios or lessons."""
    return {path.stem: path for path in sorted(EXAMPLES.glob("*.yaml"))}


def list_stations() -> list[dict[str, str]]:
    """The library: each station's name, title, path and a line about it."""
    found = []
    for name, path in library_paths().items():
        document = parse_document(read_text(path), str(path))
        title, about = (document.get(key) for key in ("title", "about"))
        found.append(
            {
                "name": name,
                "title": title.text if title else name,
                "path": str(path),
                "about": " ".join(about.text.split()) if about else "",
            }
        )
    return found


def load_station(station: str | Path, beside: Path | None = None) -> Station:
    """Load a library name, or a path, which may be relative to the folder `beside`."""
    from stations.reading.station import parse_station  # Late: a cached station needs no reader.

    path, name = locate_station(station, beside)
    return parse_station(read_text(path), str(path), name)


def locate_station(station: str | Path, beside: Path | None = None) -> tuple[Path, str]:
    """Its file and its name."""
    library = library_paths()
    if isinstance(station, str) and fold(station) in library:
        path = library[fold(station)]
    else:
        path = (beside or Path()) / station
        try:
            path = path / "station.yaml" if path.is_dir() else path
            found = path.exists()
        except OSError:
            found = False
        if not found:
            cause = "is neither a station in the library nor a file"
            raise InputError([Problem(Place(str(station)), cause, suggest(path.stem, library))])
    return path, path.resolve().parent.name if path.name == "station.yaml" else path.stem
