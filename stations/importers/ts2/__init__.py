"""TS2 simulations, versions 0.6 and 0.7."""
