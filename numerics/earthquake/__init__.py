"""Ground motion, the response of a pier, and the damage states of Kaneyoshi et al."""
