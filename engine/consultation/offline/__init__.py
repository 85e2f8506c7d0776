"""A knowledge base's crisp conditions as plain data, for a client that has no engine."""
