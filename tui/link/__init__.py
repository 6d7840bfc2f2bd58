"""How a console reaches a shift. Nothing here imports Textual."""
