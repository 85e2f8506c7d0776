"""Gathering the rows of each bridge, for a knowledge base with members."""
