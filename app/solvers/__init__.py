"""Studies: each solver reads its study, calls `numerics`, and reports the results."""
