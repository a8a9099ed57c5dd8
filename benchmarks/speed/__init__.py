"""Us beside nigiri, and every other speed target, in one run."""
