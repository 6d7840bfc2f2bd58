"""The process that keeps a shift alive, and the ways to reach it. No Textual here."""
