"""A girder deck as an engineer describes it.

A *station* is the distance along a girder from its own first bearing, so on a skew deck equal
stations lie on a line parallel to the supports. An *offset* is the distance across the deck from
its centre line, growing from the first girder to the last.
"""

from dataclasses import dataclass
from itertools import accumulate


@dataclass(frozen=True)
class Beam:
    """EI, GJ and GAs; without GAs the beam does not deform in shear."""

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
    """Girders run unbroken over all spans. A bearing that is not listed is a plain hinge.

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
        return (0.0, *accumulate(self.spans))

    @property
    def length(self) -> float:
        return self.supports[-1]

    @property
    def girder_names(self) -> list[str]:
        return [girder.name for girder in self.girders]
