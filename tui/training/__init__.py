"""Lessons and drills at the console, and the results that they leave."""
