"""From what people type and save to values: encodings, YAML, numbers, units and years."""
