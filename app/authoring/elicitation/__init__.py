"""The files and reports of `spansage elicit`."""
