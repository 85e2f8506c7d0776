"""The synthetic town of `serve --demo`."""
