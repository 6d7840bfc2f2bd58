"""Replays: watching one, saving a shift as one, and the reports of a run of many."""
