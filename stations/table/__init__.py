"""The control table: routes and their locking, derived from the track graph."""
