"""Stored consultations, which the terminal and the web application share."""
