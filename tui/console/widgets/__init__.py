"""The small widgets of the console. Each draws with the Line API."""
