"""Studies: each solver reads its study, calls `numerics`, and describes what came out."""
