"""Section capacities against hand calculations, in each formula's own units."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from spansage.numerics.reliability.capacity import (
    Bending,
    Member,
    Normal,
    Shear,
    UnbondedBending,
    jsce_prestressed_web,
)

KGF = 9.80665
STEEL, CONCRETE = np.array(300e6), np.array(20e6)
TEE = Member(
    depth=1.2,
    web_width=0.4,
    flange_width=2.0,
    flange_thickness=0.2,
    effective_depth=0.9,
    main_bars=0.008,
    top_bars=0.005,
    stirrups_per_metre=0.001,
    steel=Normal(300e6, 20e6),
    concrete=Normal(20e6, 3e6),
)


def test_the_area_centroid_and_kern_of_a_tee():
    # A web of 0.48 m² at 0.6 m below the top, and overhangs of 0.32 m² at 0.1 m.
    assert (TEE.area, TEE.centroid) == pytest.approx((0.8, 0.4))
    inertia = 0.0576 + 0.48 * 0.2**2 + 0.00106667 + 0.32 * 0.3**2
    assert TEE.kern == pytest.approx((inertia / 0.8 / 0.8, inertia / 0.8 / 0.4))


def test_equal_sections_count_once():
    assert len({TEE, replace(TEE), replace(TEE, main_bars=0.004)}) == 2


def test_sagging_uses_the_flange_and_hogging_only_the_web():
    # The block's stress is 17 MPa. 2.4 MN needs 70.6 mm of flange, and 1.5 MN 220.6 mm of web.
    assert TEE.bending()(STEEL, CONCRETE) == pytest.approx(2.4e6 * (0.9 - 0.0705882 / 2))
    assert TEE.bending(-1)(STEEL, CONCRETE) == pytest.approx(1.5e6 * (0.9 - 0.2205882 / 2))


def test_a_block_deeper_than_the_flange_is_a_t_section():
    # 3.4 MN of tension: 1.7 in the overhangs over 0.1 m, and 1.7 in the web over 0.2 m.
    found = Bending(0.01, 1.0, 1.5, 0.5, 0.1)(np.array(340e6), CONCRETE)
    assert found == pytest.approx(1.7e6 * 0.95 + 1.7e6 * 0.9)


def test_the_concrete_limits_an_over_reinforced_section():
    found = replace(TEE, main_bars=0.1).bending()(STEEL, CONCRETE)
    assert found == pytest.approx(17e6 * (0.4 * 0.9 * 0.45 + 0.32 * 0.8))


def test_concrete_of_no_strength_carries_no_moment():
    with np.errstate(all="raise"):
        assert TEE.bending()(STEEL, np.array(0.0)) == 0
    assert TEE.bending()(STEEL, np.array(-1e6)) < 0


def test_shear_is_equation_3_26_in_kgf_and_cm():
    # Stirrups: 0.1 cm²/cm × 3,000 × 90 / 1.15. Concrete: 0.93 × √225 × 40 × 40.
    found = TEE.shear()(np.array(3000e4 * KGF), np.array(225e4 * KGF))
    assert found / KGF == pytest.approx(23_478.26 + 22_320)


@pytest.mark.parametrize(("fraction", "eased"), [(1, 1), (0.5, 0.625), (0, 0), (-1, -2)])
def test_shear_below_1_mpa_follows_the_parabola_that_touches_the_root(fraction, eased):
    web = Shear(0.0, 1.0, 1.0)  # 1.5x − 0.5x² has the value and slope of √x at x = 1
    at_1_mpa = 0.93 * (100 / KGF) ** 0.5 * 1e4 * KGF
    assert web(STEEL, np.array(fraction * 1e6)) == pytest.approx(eased * at_1_mpa)


def prestress_gain(member, decompression):
    web = jsce_prestressed_web(member, np.array(decompression))
    return Shear(0.0, 1.0, 0.0, web)(STEEL, np.array(member.concrete.mean))


@pytest.mark.parametrize(("of_strength", "gain"), [(0, 0), (0.15, 0.3), (0.5, 1), (0.8, 1)])
def test_prestress_adds_up_to_the_whole_jsce_concrete_term(of_strength, gain):
    # βd = (1000/900)^¼, βp = 2.222^⅓, f = 0.20 × 20^⅓ N/mm², on 400 × 900 mm; Mu = 2,075.3 kN·m.
    term = 1.02669 * 1.30496 * 0.542884 * 400 * 900
    assert prestress_gain(TEE, of_strength * 2_075_294) == pytest.approx(gain * term, rel=1e-5)


def test_the_jsce_term_keeps_to_its_caps():
    # βd = 1.61, βp = 1.71 and f = 0.78 N/mm² are held at 1.5, 1.5 and 0.72.
    small = replace(TEE, effective_depth=0.15, main_bars=0.003, concrete=Normal(60e6, 5e6))
    assert prestress_gain(small, 1e9) == pytest.approx(1.5 * 1.5 * 0.72 * 400 * 150)


def moment_by_equilibrium(tee, tendon):
    """`tendon(axis)` is its force. The moment is taken about the top of the section."""

    def parts(axis):
        block, flange = 0.8 * axis, min(0.8 * axis, tee.flange_thickness)
        thrusts = [(tee.web_width, block), (tee.width - tee.web_width, flange)]
        pulls = [(tee.bars * 300e6, tee.depth), (tendon(axis), tee.tendon_depth)]
        return np.array([*pulls, *((-17e6 * b * h, h / 2) for b, h in thrusts)]).T

    forces, depths = parts(optimize.brentq(lambda axis: parts(axis)[0].sum(), 0, 2))
    return forces @ depths


STRENGTHENED = UnbondedBending(0.005, 1.1, 2.2, 0.5, 0.2, 1e6, 0.9, 4e5, 1.6e6)


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({}, id="block in the flange"),
        pytest.param({"bars": 0.028}, id="block in the web"),
        pytest.param({"yield_force": 1.2e6}, id="tendon yields"),
        pytest.param({"bars": 0.028, "tendon_depth": 0.3}, id="tendon above the axis"),
        pytest.param({"prestress": 0.0, "stretch": 0.0, "yield_force": 0.0}, id="no tendon"),
    ],
)
def test_an_unbonded_tendon_is_in_equilibrium_with_the_concrete(changes):
    tee = STRENGTHENED._replace(**changes)

    def tendon(axis):
        return min(tee.prestress + tee.stretch * max(tee.tendon_depth - axis, 0), tee.yield_force)

    assert tee(STEEL, CONCRETE) == pytest.approx(moment_by_equilibrium(tee, tendon))


@pytest.mark.parametrize(("reserve", "short_by"), [(0, 20e3), (40e3, 45e3), (-40e3, 5e3)])
def test_the_corner_where_a_tendon_yields_is_rounded_to_the_safe_side(reserve, short_by):
    # Within 80 kN, a twentieth of the yield force, it falls short by (reserve + 80)² / 320 kN.
    tee = STRENGTHENED._replace(prestress=1.6e6 - reserve, stretch=0.0)
    expected = moment_by_equilibrium(tee, lambda _: 1.6e6 - short_by)
    assert tee(STEEL, CONCRETE) == pytest.approx(expected)


def test_the_corners_at_the_flange_and_at_the_tendon_are_rounded():
    # The block just fills the flange, 7.48 MN, and the tendon lies on its axis, at 0.25 m.
    # Each corner is 55 mm wide. The first deepens the block by 55/4 mm, and so the axis by 17.19.
    tee = STRENGTHENED._replace(bars=6.48e6 / 300e6, tendon_depth=0.25)
    below_axis = (0.055 - 0.0171875) ** 2 / (4 * 0.055)
    expected = moment_by_equilibrium(tee, lambda _: 1e6 + 4e5 * below_axis)
    assert tee(STEEL, CONCRETE) == pytest.approx(expected, rel=1e-9)
