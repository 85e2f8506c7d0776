"""Learning from expert surveys and field tests."""
