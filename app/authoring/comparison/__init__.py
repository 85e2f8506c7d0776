"""Comparing two versions of a knowledge base on real bridges."""
