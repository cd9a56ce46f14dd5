"""Reads files as people save them."""

from wattshare.reading.settings import Settings

__all__ = ["Settings"]
