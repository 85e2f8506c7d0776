"""Fault trees as people write them: in YAML, or in Open-PSA XML."""
