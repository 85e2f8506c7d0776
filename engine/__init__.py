"""The rule language and its inference. It knows nothing about bridges."""
