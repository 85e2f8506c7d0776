"""The test cases that are kept beside the rules."""
