"""Stored consultations, as the terminal and the web both hold them."""
