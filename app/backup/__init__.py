"""Backing up and restoring a database and its data folder, while the server runs."""
