"""The one place where bytes become text."""

from networks.text.decoding import decode
from networks.text.delimiters import sniff_delimiter

__all__ = ["decode", "sniff_delimiter"]
