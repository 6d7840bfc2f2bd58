"""Looking back on a shift: its timeline, seeking in it, and turning it into a test."""
