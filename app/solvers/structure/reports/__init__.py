"""The summaries and plots of the structural solvers. Each is made from its JSON results."""
