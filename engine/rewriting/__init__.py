"""Change YAML text as a person would: in place, tidily, and with its comments kept."""
