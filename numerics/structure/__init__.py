"""Girder decks as grillages (Morikawa 1994, Part I, chapters 2 and 4). Everything is in SI."""
