"""Writing, checking and changing knowledge bases: the files and reports around the checks."""
