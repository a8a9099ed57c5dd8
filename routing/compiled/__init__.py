"""A network in its compiled form: flat arrays, and the object that holds them."""
