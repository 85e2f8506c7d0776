"""Studies that are attached to a span, and run apart from the server."""
