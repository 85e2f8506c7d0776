"""What the earthquake studies may say, and the files that they name."""
