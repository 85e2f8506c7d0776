"""Decks, and the synthetic measurements and records that a test of them would give."""

import json

import numpy as np
from scipy import signal

from spansage.numerics.structure.deck import GRAVITY, Beam, Bearing, CrossBeam, Deck, Girder
from spansage.numerics.structure.identification.measurements import MeasuredMode
from spansage.numerics.structure.loads import gauges
from spansage.numerics.structure.vibration.modes import complex_modes
from spansage.numerics.structure.vibration.shapes import amplitude_and_phase
from support import ROOT

EXAMPLES = ROOT / "examples" / "structure"
KGF_CM2 = GRAVITY * 1e-4  # N·m²


def single_girder(spans=(10.0,), beam=Beam(2e9, weight=2e4), **more):  # noqa: B008
    return Deck(spans, (Girder("A", 0.0, beam),), (-2.0, 2.0), **more)


def three_girders(rigidities=(2.3e9, 2.3e9, 2.3e9), damping=(0.05,) * 3, rotation=0.0, **more):
    """A deck of about the size of the old Nakai bridge, whose drawings are lost."""
    girders = tuple(
        Girder(name, offset, Beam(bending, 0.08 * bending, 1.8 * bending, 2e4, ratio), 200.0)
        for name, offset, bending, ratio in zip(
            "ABC", (-1.8, 0, 1.8), rigidities, damping, strict=True
        )
    )
    spans = more.pop("spans", (10.8,))
    ends = (0.0, *np.cumsum(spans).tolist())
    usual = {
        "cross_beams": (
            CrossBeam("end", ends, Beam(6e8, 5e7, weight=4e3)),
            CrossBeam("middle", (spans[0] / 2,), Beam(9.7e8, 5e7, weight=4e3)),
        ),
        "slab": Beam(1.1e7, 1e7),
        "bearings": tuple(Bearing(g, s, rotation) for g in range(3) for s in range(len(ends))),
    }
    return Deck(spans, girders, (-2.6, 2.6), **usual | more)


def quarter_gauges(model, fractions=(0.25, 0.5, 0.75)):
    offsets = np.array([girder.offset for girder in model.deck.girders])
    return gauges(model, np.multiply(fractions, model.deck.spans[0]), offsets[:, None])


def measure_modes(model, count, noise=0.0, rng=None, fractions=(0.25, 0.5, 0.75)):
    """Every reading has its own normal error, of `noise` times its size."""
    points = quarter_gauges(model, fractions)

    def noisy(value):
        return value * (1 + noise * rng.standard_normal(np.shape(value))) if noise else value

    measured = []
    for mode in complex_modes(model, count):
        amplitude, phase = amplitude_and_phase(points @ mode.shape)
        frequency, damping = noisy(mode.frequency), noisy(mode.damping)
        measured.append(MeasuredMode(frequency, points, noisy(amplitude), noisy(phase), damping))
    return measured


def accelerations(modes, force, rate):
    """For modes of (frequency, damping, shape), by integration in time at eight times the rate."""
    fine = signal.resample_poly(force, 8, 1, window=("kaiser", 9))
    total = 0
    for frequency, damping, shape in modes:
        omega = 2 * np.pi * frequency
        system = ([1, 0, 0], [1, 2 * damping * omega, omega**2])
        top, bottom, _ = signal.cont2discrete(system, 1 / (8 * rate), "foh")
        total = total + np.outer(signal.lfilter(top.ravel(), bottom, fine)[::8], shape)
    return total


def impact_record(modes, rng, rate=256, seconds=3.0, hits=3, noise=0.01):
    time = np.arange(int(rate * seconds * hits)) / rate
    blows = 0.2 + seconds * np.arange(hits)
    force = sum(rng.uniform(25, 35) * np.exp(-(((time - at) / 0.006) ** 2)) for at in blows)
    response = accelerations(modes, force, rate)
    return tuple(
        x + noise * np.abs(x).max() * rng.standard_normal(x.shape) for x in (force, response)
    )


def ambient_record(modes, rng, rate=100, seconds=600, noise=0.1):
    response = sum(accelerations([m], rng.standard_normal(rate * seconds), rate) for m in modes)
    return response + noise * response.std() * rng.standard_normal(response.shape)


def write_study(folder, study, name="study.yaml"):
    path = folder / name
    path.write_text(json.dumps(study, indent=1), "utf-8")
    return path
