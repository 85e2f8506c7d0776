"""The interaction factors of Kaneyoshi et al., tables 4-8 and §3.3, from the mildest move up."""

PIERS = ("P-1", "P-2", "P-3")
Factors = tuple[float, ...]

# Cause, direction and measure; then ζ, η and θ for each pier. All of them ease the pier.
_PIER: dict[tuple[str, str, str], tuple[Factors, ...]] = {
    ("bearing_damage", "longitudinal", "pier_moment"):
        ((0.002, 0.265, 0.317), (0.000, 0.261, 0.410), (0.018, 0.438, 0.508)),
    ("bearing_damage", "longitudinal", "pier_displacement"):
        ((0.000, 0.772, 1.000), (0.000, 1.000, 1.000), (0.000, 1.000, 0.949)),
    ("jacket", "transverse", "pier_moment"):
        ((0.383, 0.476, 0.633), (0.183, 0.533, 0.571), (0.118, 0.374, 0.393)),
    ("jacket", "transverse", "pier_displacement"):
        ((0.036, 0.259, 1.000), (0.000, 0.387, 0.999), (0.115, 0.000, 1.000)),
    ("fuse", "transverse", "pier_moment"):
        ((0.148, 0.392, 0.139), (0.000, 0.106, 0.254), (0.000, 0.000, 0.826)),
    ("fuse", "transverse", "pier_displacement"):
        ((0.000, 0.650, 0.997), (0.000, 0.915, 1.000), (0.000, 0.955, 1.000)),
    ("jacket", "longitudinal", "pier_moment"):
        ((0.244, 0.487, 0.675), (0.327, 0.671, 0.661), (0.202, 0.536, 0.536)),
    ("jacket", "longitudinal", "pier_displacement"):
        ((0.001, 0.132, 1.000), (0.001, 0.109, 1.000), (0.001, 0.117, 1.000)),
    ("isolation", "longitudinal", "pier_moment"):
        ((0.630, 0.605, 0.491), (0.543, 0.593, 0.521), (0.450, 0.492, 0.420)),
    ("isolation", "longitudinal", "pier_displacement"):
        ((0.782, 0.999, 1.000), (0.733, 0.998, 0.951), (0.668, 0.997, 1.000)),
}  # fmt: skip
# δ and ε for each pier. All of them worsen the bearing.
_BEARING: dict[tuple[str, str, str], tuple[Factors, ...]] = {
    ("jacket", "transverse", "bearing"): ((0.003, 0.003), (0.003, 0.006), (0.008, 0.015)),
    ("fuse", "transverse", "bearing"): ((0.041, 0.057), (0.032, 0.050), (0.035, 0.048)),
    ("jacket", "longitudinal", "bearing"): ((0.001, 0.001), (0.006, 0.007), (0.007, 0.010)),
}
# One worsening factor for every move and every pier.
_GIRDER_END = {
    ("bearing_damage", "longitudinal", "restrainer"): 0.01,
    ("bearing_damage", "longitudinal", "seat"): 0.005,
    ("pier_damage", "longitudinal", "restrainer"): 0.005,
    ("pier_damage", "longitudinal", "seat"): 0.0,
    ("restrainer_damage", "longitudinal", "seat"): 0.01,
}


def published_factors(cause: str, direction: str, measure: str, pier: str) -> Factors | None:
    """Return the paper's factors (negative ones ease), or None where it gives none."""
    key, row = (cause, direction, measure), PIERS.index(pier)
    if key in _PIER:
        return tuple(0.0 - factor for factor in _PIER[key][row])
    if key in _BEARING:
        return _BEARING[key][row]
    return (_GIRDER_END[key],) * 3 if key in _GIRDER_END else None
