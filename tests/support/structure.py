"""Decks, and the synthetic measurements and records that a test of them would give."""

import json

import numpy as np
from scipy import signal
from scipy.integrate import solve_ivp

from spansage.numerics.structure.deck import Beam, Bearing, CrossBeam, Deck, Girder
from spansage.numerics.structure.identification.fit import identify
from spansage.numerics.structure.identification.measurements import (
    Errors,
    MeasuredMode,
    Measurements,
)
from spansage.numerics.structure.identification.parameters import Parameter, reference_springs
from spansage.numerics.structure.identification.torsion import with_torsion_apart
from spansage.numerics.structure.loads import gauges
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.vibration.modes import complex_modes
from spansage.numerics.structure.vibration.shapes import amplitude_and_phase
from spansage.numerics.units import GRAVITY
from support import ROOT

EXAMPLES = ROOT / "examples" / "structure"
KGF_CM2 = GRAVITY * 1e-4  # N·m²
PLAIN_BEAM = Beam(2e9, weight=2e4)


def single_girder(spans=(10.0,), beam=PLAIN_BEAM, **more):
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


def softening_record(modes, rng, softer, more_damped=0.0, power=1, noise=0.001, seconds=16):
    """One blow at 256 Hz, integrated step by step. Each mode is `softer` at full swing."""
    time = np.arange(256 * seconds) / 256
    response = 0
    for frequency, damping, shape in modes:

        def rates(_, state, omega=2 * np.pi * frequency, damping=damping):
            swing = np.hypot(*state) ** power
            now, ratio = omega * (1 - softer * swing), damping * (1 + more_damped * swing)
            return now * state[1], -now * (state[0] + 2 * ratio * state[1])

        motion = solve_ivp(rates, time[[0, -1]], [0, 1], "DOP853", time, rtol=1e-6, atol=1e-9)
        response = response + np.outer(motion.y[0], shape)
    return np.eye(1, len(time))[0], response + noise * rng.standard_normal(response.shape)


def ambient_record(modes, rng, rate=100, seconds=600, noise=0.1):
    response = sum(accelerations([m], rng.standard_normal(rate * seconds), rate) for m in modes)
    return response + noise * response.std() * rng.standard_normal(response.shape)


def write_study(folder, study, name="study.yaml"):
    path = folder / name
    path.write_text(json.dumps(study, indent=1), "utf-8")
    return path


def identify_from_afar(count, noise=0.0, seed=0, start=1.35, errors=None):
    """Table 2.2's made-up bridge, with all its members unknown. Every true factor is 1."""
    rigidities, spring = np.array([2.305e12, 2.368e12, 2.305e12]) * KGF_CM2, 1e8 * GRAVITY / 100
    deck = three_girders(rigidities, rotation=spring)
    measured = measure_modes(build_grillage(deck), count, noise, np.random.default_rng(seed))
    reference = reference_springs(deck).rotation
    model = with_torsion_apart(build_grillage(three_girders(rigidities, rotation=reference)))
    members = [model.select("girder", n) | model.select("girder_torsion", n) for n in "ABC"]
    members += [model.select("cross_beam", name) for name in ("middle", "end")]
    parameters = [
        *(Parameter("rigidity", elements, start) for elements in members),
        Parameter("rigidity", model.select("slab")),
        Parameter("rigidity", model.select("girder_torsion")),
        Parameter("spring", model.select("rotation_spring"), 1.1 * spring / reference),
        Parameter("mass", model.select("slab"), prior_std=0.05),
    ]
    data = Measurements(measured, errors=errors or Errors(), used=("frequency", "shape"))
    return identify(model, parameters, data)


def identify_from_damping():
    """Table 4.1: rigidities found from damping and phase alone, as shares of the true ones."""
    true, start, sound = np.array([[1.5, 1.5, 1.0], [1.8, 1.8, 1.35], [1.8] * 3]) * 1e12 * KGF_CM2
    rise = 0.04 / 0.30  # 7% at a loss of 15%, and 11% at 45% (§4.2.3)
    truth = build_grillage(three_girders(true, 0.05 + rise * (1 - true / sound)))
    model = build_grillage(three_girders(sound))
    parameters = [
        Parameter("rigidity", model.select("girder", name), share, damping_rise=rise)
        for name, share in zip("ABC", start / sound, strict=True)
    ]
    errors = Errors(damping=0.01, phase=0.01)
    data = Measurements(measure_modes(truth, 2), errors=errors, used=("damping", "phase"))
    return [e.value for e in identify(model, parameters, data).estimates] * sound / true
