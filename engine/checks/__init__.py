"""What an author relies on: checks of the rules, their test cases, and comparison of versions."""
