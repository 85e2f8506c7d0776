"""The commands. Each module imports what is slow to load only when its command runs."""
