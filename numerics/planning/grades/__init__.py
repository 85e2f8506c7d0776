"""Deterioration from one inspection grade to the next. States are numbered from 0, the best."""
