"""The summaries and plots of the planning studies."""
