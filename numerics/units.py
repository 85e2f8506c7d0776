"""The sizes, in SI, of units that the sources work in."""

GRAVITY = 9.80665  # m/s²
GAL = 0.01  # m/s²
KGF_PER_CM2 = 98_066.5  # Pa
CENTIMETRE = 0.01  # m
