"""The knowledge bases that ship with Spansage: a folder of YAML each."""
