"""Plain data: what goes into a network, what is asked of it and what it answers."""
