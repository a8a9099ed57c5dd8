"""A manifest's sources, read and built into one network."""

from networks.compiling.sources import compile_network

__all__ = ["compile_network"]
