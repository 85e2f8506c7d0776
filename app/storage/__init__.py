"""What the server and the terminal keep, in one SQLite file."""
