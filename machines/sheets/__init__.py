"""The documents of a station, written from the guards that run."""
