"""A running plant: the command language, scenarios and replay."""
