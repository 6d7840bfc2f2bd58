"""The safety proof. It reads the machines' own tables and guards, and the track layout."""
