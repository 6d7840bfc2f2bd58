"""From bytes on disk to checked values, keeping the place of each."""
