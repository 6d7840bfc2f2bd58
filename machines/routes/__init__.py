"""Routes, the route manager, and the assembly of a whole interlocking."""
