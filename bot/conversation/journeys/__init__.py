"""Answering a query, and everything that can be done with the answer."""
