"""Requests that the stored data cannot meet."""

from spansage.engine.errors import InputError


class NotFound(InputError):
    """Nothing has that name or number."""


class Conflict(InputError):
    """Someone else has changed it since it was read."""


class Unavailable(InputError):
    """The database cannot be written: its disk is full, say, or another program holds it."""
