"""Fares v2: products, the rules that price a leg, and those that price a transfer."""
