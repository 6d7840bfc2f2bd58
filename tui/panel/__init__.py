"""The painter of the panel: a station and a view of its plant in, coloured cells out."""
