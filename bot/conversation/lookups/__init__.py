"""What is at a place, what leaves from it, and where a line goes."""
