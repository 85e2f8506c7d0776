"""A guided consultation: the next question, and the result of the answers so far."""
