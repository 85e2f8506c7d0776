"""An engineer's approval of a knowledge base: what it covers, its record, and the notice."""
