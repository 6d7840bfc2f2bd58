"""The track drawing: text, to tokens, to linked cells, to the track graph."""
