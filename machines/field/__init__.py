"""The simulated outside. It feeds detection, obeys outputs, and judges accidents by itself."""
