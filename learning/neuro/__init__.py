"""The neuro-fuzzy model of Morikawa (1994), Part II, chapter 3."""
