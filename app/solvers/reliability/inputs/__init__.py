"""What the reliability studies may say, and the files that they name."""
