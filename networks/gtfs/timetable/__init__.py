"""The trips and their calls, how often they run and how they connect."""
