"""Fares v1: fare classes, and the routes and zones where each is valid."""
