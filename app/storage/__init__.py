"""What the server and the terminal store, in one SQLite file."""
