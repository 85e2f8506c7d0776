"""A form for each solver, made from its schema. It saves the YAML that `solve` reads."""
