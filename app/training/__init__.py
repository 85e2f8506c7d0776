"""Retraining a knowledge base from teacher tables, and the report of it."""
