"""Automatic route setting: it works the timetable by the same commands as an operator."""
