"""Two versions of a knowledge base: what changed, and what that does to bridges."""
