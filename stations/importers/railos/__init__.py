"""Import the maps and timetables of Railway Operation Simulator (RailOS)."""
