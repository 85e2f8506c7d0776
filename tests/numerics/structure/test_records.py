import numpy as np
import pytest

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.records.ambient import extract_from_response
from spansage.numerics.structure.records.impact import extract_from_transfers
from spansage.numerics.structure.records.transfer import Hit, free_decay, split_hits, transfers
from spansage.numerics.structure.vibration.shapes import amplitude_and_phase, assurance
from support.structure import ambient_record, impact_record, softening_record

DAMPED = [
    (10.3, 0.095, [0.8, 0.9, 1]),
    (15.1, 0.068, [-0.9, 0, 1]),
    (39, 0.05, [0.5, 0.5, 0.5]),
    (41, 0.04, [0.4, -0.7, 0.4]),
]
LIGHT = [(3.1, 0.005, [0.8, 0.9, 1]), (7.7, 0.01, [-0.9, 0, 1]), (8.4, 0.012, [0.5, -1, 0.5])]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def from_hits(hits, band=(1, 60)):
    return extract_from_transfers(transfers([hits], 256), band)


def check(found, truth, frequency, damping):
    assert [m.frequency for m in found.modes] == pytest.approx([t[0] for t in truth], rel=frequency)
    assert [m.damping for m in found.modes] == pytest.approx([t[1] for t in truth], rel=damping)
    assert (
        min(assurance(m.shape, np.array(t[2])) for m, t in zip(found.modes, truth, strict=True))
        > 0.95
    )


def test_impacts_give_overlapping_modes_and_no_others(rng):
    found = from_hits(split_hits(*impact_record(DAMPED, rng), 256))
    check(found, DAMPED, 0.003, 0.05)
    assert found.averages == 3
    for mode, (frequency, damping, _) in zip(found.modes, DAMPED, strict=True):
        assert abs(mode.frequency - frequency) < 4 * mode.frequency_error
        assert abs(mode.damping - damping) < 4 * mode.damping_error


def test_a_record_cut_short_with_offsets_and_an_upturned_force_keeps_its_damping(rng):
    force, response = impact_record(LIGHT, rng, seconds=6, hits=1, noise=0.002)
    found = from_hits(split_hits(3 - force, response + 0.5, 256))
    check(found, LIGHT, 0.002, 0.1)
    assert found.left_moving > 10 * 0.002  # far above the noise


def test_a_gauge_that_leads_has_a_positive_phase():
    time = np.arange(1024) / 256
    response = np.exp(-3 * time)[:, None] * np.cos(60 * time[:, None] + [0, 0.2]) * [1, -0.7]
    (mode,) = from_hits([Hit(np.eye(1, 1024)[0], response)]).modes
    amplitude, phase = amplitude_and_phase(mode.shape)
    assert [*amplitude, *phase] == pytest.approx([1, -0.7, 0, 0.2], abs=1e-3)


def test_a_free_decay_needs_no_force(rng):
    _, response = impact_record(DAMPED, rng, hits=1, noise=0.003)
    check(from_hits([free_decay(response, 256)]), DAMPED, 0.003, 0.05)


@pytest.mark.parametrize("truth", [DAMPED[:2], LIGHT])
def test_the_response_alone_gives_frequencies_and_rough_damping(rng, truth):
    check(extract_from_response([ambient_record(truth, rng)], 100, (1, 40)), truth, 0.005, 0.25)


def test_noise_and_the_tone_of_a_machine_are_not_modes(rng):
    noise = rng.standard_normal((30_000, 2))
    tone = np.sin(2 * np.pi * 12.3456 * np.arange(30_000) / 100)[:, None]
    assert extract_from_response([noise + tone], 100, (1, 40)).modes == []
    assert from_hits([Hit(np.eye(1, 2048)[0], noise[:2048])]).modes == []


@pytest.mark.parametrize(("frequency", "damping"), [(1.6, 0.001), (2.9, 0.002), (4.4, 0.0005)])
def test_a_lightly_damped_first_mode_is_kept_and_a_tone_is_named(rng, frequency, damping):
    response = ambient_record([(frequency, damping, [1]), (7, 0.01, [1])], rng, 40, 200)
    tone = response.std() * np.sin(2 * np.pi * 12.345 * np.arange(8000) / 40)[:, None]
    found = extract_from_response([response + tone], 40, (1, 16))
    assert [mode.frequency for mode in found.modes] == pytest.approx([frequency, 7], rel=0.01)
    (peak,) = found.set_aside
    assert (peak.reason, peak.frequency) == ("tone", pytest.approx(12.345, abs=0.01))


@pytest.mark.parametrize(
    ("softer", "more"),
    [(0.005, {}), (0.03, {"noise": 0.005}), (0.02, {"more_damped": 0.5, "power": 2})],
)
def test_a_deck_that_is_softer_at_full_swing_keeps_its_two_modes(rng, softer, more):
    truth = [(5.4, 0.015, [1, 0.7]), (16.3, 0.012, [0.5, -0.6])]
    found = from_hits([Hit(*softening_record(truth, rng, softer, **more))], (3, 30))
    check(found, truth, 0.002, 0.1)
    for mode, (frequency, _, _) in zip(found.modes, truth, strict=True):
        assert 1 - mode.frequency_at_full_swing / frequency == pytest.approx(softer, rel=0.25)


@pytest.mark.parametrize(
    ("second", "softer"),
    [
        ((9.07, 0.01, [1]), 0),
        ((9.1, 0.02, [0.5]), 0),
        ((9.2, 0.015, [-0.7]), 0),
        ((9.5, 0.01, [0.8]), 0.01),
    ],
)
def test_close_modes_stay_apart_even_at_one_gauge(rng, second, softer):
    truth = [(9, 0.01, [1]), second]
    found = from_hits([Hit(*softening_record(truth, rng, softer))], (3, 30))
    check(found, truth, 0.001, 0.1)
    assert softer or len(found.alike) == 1


def test_close_modes_that_both_soften_are_told_apart_by_two_gauges(rng):
    truth = [(11, 0.015, [1, 0.9]), (11.2, 0.012, [0.7, -0.8])]
    check(from_hits([Hit(*softening_record(truth, rng, 0.01))], (3, 30)), truth, 0.001, 0.1)


def test_records_that_cannot_serve_say_why(rng):
    noise = rng.standard_normal((500, 1))
    with pytest.raises(SolverError, match="no impact stands out"):
        split_hits(noise[:, 0], noise, 256)
    with pytest.raises(SolverError, match="too short to average"):
        extract_from_response([noise], 100, (1, 40))
