"""Lessons and drills: a shift with an instructor beside it, and its assessment."""
