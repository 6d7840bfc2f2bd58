"""How a person reaches the plant: the command line, the console and the host."""
