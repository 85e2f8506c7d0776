"""Inspection records, read and paired for the `markov` and `hazard` studies."""
