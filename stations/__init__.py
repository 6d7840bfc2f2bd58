"""What a station is: its file, its track graph and its control table. No behaviour."""

from stations.catalogue import list_stations, load_station
from stations.errors import InputError
from stations.model import Station

__all__ = ["InputError", "Station", "list_stations", "load_station"]
