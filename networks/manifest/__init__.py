"""The manifest: a TOML file that names a network's sources and gives its rules."""

from networks.manifest.reading import read_manifest
from networks.manifest.schema import Datum, Links, Manifest, RealtimeSource, Source, Tariff

__all__ = ["Datum", "Links", "Manifest", "RealtimeSource", "Source", "Tariff", "read_manifest"]
