"""Tools for authors: checks of the rules, test cases, and comparison of versions."""
