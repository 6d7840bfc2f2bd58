"""One file for each kind of device. Its transition table comes first."""
