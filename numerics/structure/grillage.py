"""The grillage: elements, freedoms and matrices. `mesh.build_grillage` makes one from a deck."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.deck import Deck

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Kind = Literal[
    "girder", "girder_torsion", "cross_beam", "slab", "rotation_spring", "vertical_spring"
]

_MIN_PIVOT = 1e-11  # of the matrix scaled to a unit diagonal


class Part(NamedTuple):
    """What an element belongs to. A spring has the name of the girder above it."""

    kind: Kind
    name: str = ""
    zone: str = ""


@dataclass(frozen=True, eq=False)
class Grillage:
    """A finite element model. K is the sum of `matrices`, so is linear in a factor on each.

    A factor acts like one on the modulus: it scales EI, GJ and GAs together. The girders'
    elements come first, girder by girder. A held freedom has the number `size`.
    """

    deck: Deck
    stations: Array
    nodes: Indices  # (girder, station, 3): the freedoms of deflection, slope along, slope across
    parts: tuple[Part, ...]
    ends: Indices  # (element, start or end, girder and station)
    matrices: Array  # (element, 6, 6)
    damping: Array  # the damping ratio of each element
    shear_ratios: Array  # φ of each element
    dead_load: Array  # (element, 6), as every load is held
    mass: Array  # lumped, on each freedom

    @property
    def size(self) -> int:
        """The number of free degrees of freedom."""
        return len(self.mass)

    @cached_property
    def freedoms(self) -> Indices:
        """The numbers of each element's degrees of freedom, by (element, 6)."""
        return self.nodes[self.ends[..., 0], self.ends[..., 1]].reshape(-1, 6)

    @cached_property
    def girder_elements(self) -> Indices:
        """Element numbers by (girder, the station at which the element starts)."""
        girders, stations, _ = self.nodes.shape
        return np.arange(girders * (stations - 1)).reshape(girders, -1)

    def select(self, kind: Kind, name: str | None = None, zone: str | None = None) -> Mask:
        """Return the elements of a kind, or of one named member, or of one zone of it."""
        return np.array(
            [
                p.kind == kind and name in (None, p.name) and zone in (None, p.zone)
                for p in self.parts
            ]
        )

    def scaled(self, factors: ArrayLike) -> "Grillage":
        """Return the model with each element's stiffness multiplied by its factor."""
        return replace(self, matrices=self.matrices * np.asarray(factors)[:, None, None])

    def with_girder_rigidities(self, rigidities: ArrayLike) -> "Grillage":
        """Return the model with these EI for its girders. Call it only on an unscaled model."""
        design = [girder.beam.bending for girder in self.deck.girders]
        factors = np.ones(len(self.parts))
        factors[self.girder_elements] = (np.asarray(rigidities) / design)[:, None]
        return self.scaled(factors)

    def assemble(self, weights: ArrayLike = 1.0) -> Any:
        """Return Σ weightₑ·Kₑ, sparse. For a mask, this is dK by the factor on its elements."""
        values = self.matrices * np.reshape(weights, (-1, 1, 1))
        rows, columns = np.repeat(self.freedoms, 6, axis=1), np.tile(self.freedoms, 6)
        free = (rows < self.size) & (columns < self.size)
        entries = (values.reshape(-1, 36)[free], (rows[free], columns[free]))
        return sparse.csc_array(entries, shape=(self.size, self.size))

    @cached_property
    def stiffness(self) -> Any:
        """The sparse stiffness matrix K."""
        return self.assemble()

    @cached_property
    def dissipation(self) -> Any:
        """Σ ζₑ·Kₑ. At the frequency ω, the damping matrix is 2/ω times this."""
        return self.assemble(self.damping)

    def forces(self, displacement: NDArray[Any], weights: NDArray[Any]) -> NDArray[Any]:
        """Return (Σ weightₑ·Kₑ)·displacement for each column of weights, without assembling."""
        at_ends = np.einsum("eij,ej->ei", self.matrices, self.gather(displacement))
        elements = np.repeat(np.arange(len(at_ends)), 6)
        entries = (at_ends.ravel(), (self.freedoms.ravel(), elements))
        return (sparse.csr_array(entries, shape=(self.size + 1, len(at_ends))) @ weights)[:-1]

    def gather(self, vector: NDArray[Any]) -> NDArray[Any]:
        """Rearrange values on the freedoms, (size, ...), by element: (element, 6, ...)."""
        return _with_held(vector)[self.freedoms]

    def scatter(self, load: NDArray[Any]) -> NDArray[Any]:
        """Sum the forces at the elements' ends, (element, 6, ...), on the freedoms."""
        total = np.zeros((self.size + 1, *load.shape[2:]), load.dtype)
        np.add.at(total, self.freedoms, load)
        return total[:-1]

    def deflections(self, vector: NDArray[Any]) -> NDArray[Any]:
        """Return the downward part of a displacement or a mode, by (girder, station)."""
        return _with_held(vector)[self.nodes[..., 0]]

    @cached_property
    def solve(self) -> Callable[[Array], Array]:
        """The function K⁻¹·forces, for one column or many. A mechanism raises SolverError."""
        diagonal = self.stiffness.diagonal()
        if not (np.isfinite(diagonal).all() and (diagonal > 0).all()):
            raise SolverError(
                "a member has no stiffness; every rigidity must be above zero",
                "剛性のない部材があります。剛性はすべて正の値にしてください",
            )
        scale = sparse.diags_array(diagonal**-0.5, format="csr")
        # The shift is far below any real stiffness, and lets a mechanism be factorised and shown.
        unit = scale @ self.stiffness @ scale + 1e-15 * sparse.eye_array(self.size)
        factors = splu(unit.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        if factors.U.diagonal().min() < _MIN_PIVOT:
            raise self._mechanism(scale @ factors.solve(np.sqrt(np.arange(self.size))))
        return lambda forces: scale @ factors.solve(scale @ forces)

    def _mechanism(self, motion: Array) -> SolverError:
        moved = np.abs(self.deflections(motion))
        girder, station = np.unravel_index(moved.argmax(), moved.shape)
        return SolverError(
            f"the deck is a mechanism: girder {self.deck.girders[girder].name} can move at "
            f"{self.stations[station]:.4g} m with nothing to resist it; give its bearings "
            "vertical stiffness, or tie it to the other girders by a slab or cross beams",
            f"構造が不安定です。主桁{self.deck.girders[girder].name}が、"
            f"{self.stations[station]:.4g} mの位置で抵抗なく動きます。"
            "支承に鉛直剛性を与えるか、床版または横桁で他の主桁と連結してください",
        )


def _with_held(vector: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([vector, np.zeros_like(vector[:1])])
