"""Stations from other programs' files. TS2 is read in `ts2`; the rest draws any network."""
