"""What a batch writes: result files, its summary, and the blank sheet to fill in."""
