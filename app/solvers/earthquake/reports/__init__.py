"""The summaries, tables and plots of the earthquake studies."""
