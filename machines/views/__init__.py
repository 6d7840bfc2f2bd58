"""What a console is told: the view, hints and completion."""
