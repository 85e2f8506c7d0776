"""Requests that the stored data cannot meet."""

from spansage.engine.errors import InputError


class NotFound(InputError):
    """No record has that name or number."""


class Conflict(InputError):
    """Someone else has changed the record since it was read."""


class Unavailable(InputError):
    """The database cannot be written: its disk is full, or another program has locked it."""
