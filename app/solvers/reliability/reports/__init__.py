"""The summaries, plots and warnings of the reliability studies."""
