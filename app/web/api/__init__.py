"""The HTTP API, which OpenAPI describes."""
