"""Tables that name members: their words, their columns, and damage written as text."""
