"""The field types of the planning studies, and the members that they describe."""
