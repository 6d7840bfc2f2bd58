"""Scenario files, recordings, replay and seeking."""
