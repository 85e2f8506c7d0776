"""Fitting the parameters of the rule tables: peaks, widths and certainties."""
