"""The maintenance cycle of a span, after Morikawa (1994), Part II, §3.5."""
