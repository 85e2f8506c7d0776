"""Checks of the forward rules."""
