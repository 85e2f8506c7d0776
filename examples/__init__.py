"""Example cases and studies. `spansage examples FOLDER` copies them out."""
