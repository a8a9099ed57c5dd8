"""The searches behind a card: who travels with whom, on what, and where they might meet."""
