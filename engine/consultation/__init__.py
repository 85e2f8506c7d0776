"""A guided consultation: what to ask next, and what the answers so far amount to."""
