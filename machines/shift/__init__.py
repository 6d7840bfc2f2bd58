"""A running plant and its command language."""
