"""Modes from the records of a vibration test."""
