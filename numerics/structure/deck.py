"""A girder deck as an engineer describes it.

A *station* is the distance along a girder from its own first bearing, so on a skew deck equal
stations lie on a line parallel to the supports. An *offset* is the distance across the deck from
its centre line, growing from the first girder to the last.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise


@dataclass(frozen=True)
class Beam:
    """A beam's rigidities EI, GJ and GAs. Without GAs it does not deform in shear."""

    bending: float
    torsion: float = 0.0
    shear: float | None = None
    weight: float = 0.0  # N/m, which also gives the mass
    damping: float = 0.05


@dataclass(frozen=True)
class Zone:
    """A stretch of a girder that differs from the rest, by damage or by design."""

    name: str
    start: float
    end: float
    stiffness: float = 1.0  # as a multiple of the girder's
    damping: float | None = None


@dataclass(frozen=True)
class Girder:
    """A main girder."""

    name: str
    offset: float
    beam: Beam
    roll_inertia: float = 0.0  # kg·m² per metre, about its own axis
    zones: tuple[Zone, ...] = ()


@dataclass(frozen=True)
class CrossBeam:
    """One beam at each of `stations`, parallel to the supports."""

    name: str
    stations: tuple[float, ...]
    beam: Beam


@dataclass(frozen=True)
class Bearing:
    """Springs under one girder at one support. Without a vertical one it does not settle."""

    girder: int
    support: int
    rotation: float = 0.0  # N·m/rad
    vertical: float | None = None  # N/m
    damping: float = 0.05


@dataclass(frozen=True)
class Deck:
    """A deck whose girders are continuous over all spans. An unlisted bearing is a hinge.

    `slab` is a transverse strip one metre wide; its weight is carried in the girders'.
    """

    spans: tuple[float, ...]
    girders: tuple[Girder, ...]
    carriageway: tuple[float, float]  # the offsets of the kerbs
    cross_beams: tuple[CrossBeam, ...] = ()
    slab: Beam | None = None
    bearings: tuple[Bearing, ...] = ()
    skew: float = 0.0  # rad, between the supports and the square
    divisions: int = 16  # elements in each span

    @property
    def supports(self) -> tuple[float, ...]:
        """The stations of the supports."""
        return (0.0, *accumulate(self.spans))

    @property
    def length(self) -> float:
        """The sum of the spans."""
        return self.supports[-1]

    @property
    def main_midspan(self) -> float:
        """The station of the middle of the longest span; of equal spans, the first."""
        start, end = max(pairwise(self.supports), key=lambda span: round(span[1] - span[0], 6))
        return (start + end) / 2

    @property
    def girder_names(self) -> list[str]:
        """The girders' names, in order across the deck."""
        return [girder.name for girder in self.girders]
