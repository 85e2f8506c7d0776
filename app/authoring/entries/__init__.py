"""The entries of a knowledge base as forms: what each holds, and how it is written back."""
