"""One case as a person reads it, built from the record of its evaluation."""
