"""Sends a city's worth of updates to `huancheng serve` through the loopback Bot API server."""
