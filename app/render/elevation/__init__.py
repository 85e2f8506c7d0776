"""A bridge in elevation, with each member marked by its class."""
