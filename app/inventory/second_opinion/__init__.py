"""A second opinion on an owner's records, from the findings in the inspectors' remarks."""
