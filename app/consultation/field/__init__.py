"""Inspecting without a connection: what a device takes along, and what it sends back."""
