"""Read inspection prose into members and findings, with a knowledge base's vocabulary."""
