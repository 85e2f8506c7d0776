"""The deck description that the structural and reliability studies share."""
