"""Teacher tables in; a retrained knowledge base and its report out."""
