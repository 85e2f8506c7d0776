"""Learning from the classes that inspectors and engineers gave."""
