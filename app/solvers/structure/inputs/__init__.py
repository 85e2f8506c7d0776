"""What the structural studies may say, and the files that they name."""
