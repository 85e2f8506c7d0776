"""An estimate of the top event's probability, for a tree too large to solve exactly."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv

from spansage.numerics.planning.trees.circuit import Circuit, circuit_of
from spansage.numerics.planning.trees.logic import simplified
from spansage.numerics.planning.trees.tree import FaultTree

CONFIDENCE = 0.95
_BITS_IN_MEMORY = 2**30
_MAX_DRAWS = 4 * 10**9  # samples times events


@dataclass(frozen=True)
class SampledProbability:
    """A Monte Carlo estimate: how many of the samples had the top event."""

    hits: int
    samples: int

    @property
    def probability(self) -> float:
        """The fraction of the samples that had the top event."""
        return self.hits / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        """The Clopper–Pearson confidence interval, which is valid even with few hits."""
        hits, misses, tail = self.hits, self.samples - self.hits, (1 - CONFIDENCE) / 2
        low = betaincinv(hits, misses + 1, tail) if hits else 0.0
        high = betaincinv(hits + 1, misses, 1 - tail) if misses else 1.0
        return float(low), float(high)


def sample(
    tree: FaultTree, probabilities: NDArray[np.float64], samples: int, seed: int
) -> SampledProbability:
    """Estimate P(top) by plain Monte Carlo. A very wide tree gets fewer than `samples`."""
    logic = simplified(tree)
    events = range(1, logic.events + 1)
    if abs(logic.top) in events:
        circuit = Circuit(len(events), np.empty((0, 2), np.int32), 2 * abs(logic.top))
    else:
        circuit = circuit_of({n: v for n, v in logic.nodes.items() if n <= abs(logic.top)}, events)
    samples = min(samples, _MAX_DRAWS // len(events))
    batch = min(_BITS_IN_MEMORY // (len(events) + len(circuit.gates)), 2**20)
    rng, hits = np.random.default_rng(seed), 0
    for start in range(0, samples, batch):
        size = min(batch, samples - start)
        wires = [np.packbits(np.ones(size, bool)), *(_draw(rng, p, size) for p in probabilities)]
        for a, b in circuit.gates.tolist():
            wires.append(_read(wires, a) & _read(wires, b))
        hits += int(np.unpackbits(_read(wires, circuit.output ^ (logic.top < 0)), count=size).sum())
    return SampledProbability(hits, samples)


def _draw(rng: np.random.Generator, probability: float, size: int) -> NDArray[np.uint8]:
    """Draw packed Bernoulli samples, by marking a Poisson number of random positions."""
    if probability > 0.5:
        return ~_draw(rng, 1 - probability, size)
    marked = np.zeros(size, bool)
    marked[rng.integers(size, size=rng.poisson(-np.log1p(-probability) * size))] = True
    return np.packbits(marked)


def _read(wires: list[NDArray[np.uint8]], wire: int) -> NDArray[np.uint8]:
    return ~wires[wire >> 1] if wire & 1 else wires[wire >> 1]
