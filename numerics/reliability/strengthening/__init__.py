"""When to strengthen with external tendons, and by how much (Katayama, Morikawa and Kawai)."""
