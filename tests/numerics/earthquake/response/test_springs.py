import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spansage.numerics.earthquake.response.springs import (
    FORCE,
    MEMORY_SIZE,
    Bilinear,
    Takeda,
    laws_of,
    move,
)

COLUMN = Takeda(cracking=(1, 30), yielding=(10, 100), ultimate=(50, 120))
AT_40 = 115  # on the third slope
UNLOADING_FROM_40 = (30 + 100) / (1 + 10) * (40 / 10) ** -0.4
ZERO_AFTER_40 = 40 - AT_40 / UNLOADING_FROM_40
paths = st.lists(st.floats(-80, 80), min_size=1, max_size=10)


def forces(spring, path):
    law, memory, found = laws_of([spring])[0], np.zeros(MEMORY_SIZE), []
    for position in path:
        move(law, memory.copy(), float(position), memory)
        found.append(memory[FORCE])
    return np.array(found)


def in_small_steps(path, steps=200):
    return np.interp(np.arange(len(path) * steps + 1) / steps, range(len(path) + 1), [0, *path])


@pytest.mark.parametrize(
    ("path", "force"),
    [
        pytest.param([0.9, -0.9, 0.5], 15, id="elastic until it cracks"),
        pytest.param([5.5], 65, id="second slope"),
        pytest.param([40], AT_40, id="third slope"),
        pytest.param([70], 130, id="third slope goes on"),
        pytest.param([5.5, 2.25], 17.5, id="before yield, unloads towards the opposite crack"),
        pytest.param([5.5, -1], -30, id="and reaches it"),
        pytest.param([5.5, -5.5, 5.5], 65, id="returns to its furthest point"),
        pytest.param([40, 35], AT_40 - 5 * UNLOADING_FROM_40, id="unloads more softly after yield"),
        pytest.param(
            [40, 35, 38], AT_40 - 2 * UNLOADING_FROM_40, id="retraces a partial unloading"
        ),
        pytest.param([40, 35, 50], 120, id="and rejoins the skeleton"),
        pytest.param([40, (ZERO_AFTER_40 - 10) / 2], -50, id="heads for the opposite yield point"),
        pytest.param([40, -40, (40 - ZERO_AFTER_40) / 2], AT_40 / 2, id="then for the old peak"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_takeda_follows_its_rules(path, force, sign):
    assert forces(COLUMN, sign * np.array(path))[-1] == pytest.approx(sign * force)


def test_a_repeated_cycle_encloses_the_area_of_its_parallelogram():
    path = in_small_steps([40, -40, 40, -40, 40], steps=2000)
    work = np.trapezoid(forces(COLUMN, path)[-4001:], path[-4001:])
    assert work == pytest.approx(2 * ZERO_AFTER_40 * AT_40, rel=1e-4)


@given(paths)
def test_takeda_does_not_depend_on_the_size_of_its_steps(path):
    fine = forces(COLUMN, in_small_steps(path, 20))[20::20]
    assert fine == pytest.approx(forces(COLUMN, path), abs=1e-6)


@given(paths, st.floats(0, 1))
def test_takeda_never_jumps_softens_or_gives_out_energy(path, exponent):
    path = in_small_steps(path)
    found = forces(Takeda(COLUMN.cracking, COLUMN.yielding, COLUMN.ultimate, exponent), path)
    moved, changed = np.diff(path), np.diff(found)
    assert (np.abs(changed) <= 30 * np.abs(moved) + 1e-9).all()
    assert (changed * moved >= -1e-9).all()
    assert np.cumsum((found[1:] + found[:-1]) / 2 * moved).min() > -1e-6


def test_a_bilinear_spring_hardens_kinematically():
    assert forces(Bilinear(10, 20, 0.1), [1, 12, 8, -12]) == pytest.approx([10, 30, -10, -30])


def test_a_fuse_holds_until_it_breaks_and_then_slides():
    fuse = Bilinear(10, yield_force=5, breaking_force=30)
    assert forces(fuse, [2, -2, 3, 4, 1, 1.5]) == pytest.approx([20, -20, 30, 5, -5, 0])
