from dataclasses import replace

import numpy as np
import pytest

from spansage.numerics.errors import SolverError
from spansage.numerics.structure.beams import tee_second_moment, torsion_constant
from spansage.numerics.structure.deck import Beam, Bearing, CrossBeam, Zone
from spansage.numerics.structure.loads import Placement, Truck, parked_mass, point_load, truck_load
from spansage.numerics.structure.mesh import build_grillage
from spansage.numerics.structure.statics import (
    direct_part,
    displace,
    influence_surface,
    respond,
    section_at,
    section_row,
)
from spansage.numerics.structure.traffic import truck_extremes
from spansage.numerics.structure.vibration.modes import real_modes
from support import opensees
from support.opensees_deck import analyse
from support.structure import PLAIN_BEAM, single_girder, three_girders

EI, W, L, P = PLAIN_BEAM.bending, PLAIN_BEAM.weight, 10.0, 1e5


def under_own_weight(deck):
    model = build_grillage(deck)
    return respond(model, model.dead_load)


def test_a_simple_span_meets_the_closed_forms():
    response = under_own_weight(single_girder())
    assert response.deflection.max() == pytest.approx(5 * W * L**4 / (384 * EI))
    assert response.moment.max() == pytest.approx(W * L**2 / 8)
    assert response.shear[0, [0, -1], [0, 1]] == pytest.approx([W * L / 2, -W * L / 2])


def test_two_continuous_spans_meet_the_closed_forms():
    response = under_own_weight(single_girder((L, L)))
    assert response.moment.min() == pytest.approx(-W * L**2 / 8)
    assert response.reactions[0] == pytest.approx(np.array([3, 10, 3]) * W * L / 8)


def test_a_load_between_nodes_adds_the_shear_deflection_of_timoshenko():
    model, a = build_grillage(single_girder(beam=replace(PLAIN_BEAM, shear=1e9))), 3.3
    response = respond(model, point_load(model, a, 0, P))
    bending = P * a * (3 * L**2 - 4 * a**2) / (48 * EI)
    assert response.deflection[0, 8] == pytest.approx(bending + P * a / 2e9)
    assert response.moment[0, 8, 0] == pytest.approx(P * a / 2)


def test_bearing_springs_restrain_and_settle():
    springs = tuple(Bearing(0, end, rotation=2 * EI / L, vertical=1e8) for end in (0, 1))
    response = under_own_weight(single_girder(bearings=springs))
    assert response.moment[0, 0, 0] == pytest.approx(-W * L**2 / 24)  # half the fixed-end moment
    assert response.deflection[0, 0] == pytest.approx(W * L / 2e8)
    assert response.reactions[0] == pytest.approx([W * L / 2] * 2)


def test_a_zone_changes_only_its_own_length():
    deck = single_girder()
    weak = replace(deck.girders[0], zones=(Zone("left", 0, 5, stiffness=0.5),))
    response = under_own_weight(replace(deck, girders=(weak,)))
    assert response.deflection[0, 8] == pytest.approx(1.5 * 5 * W * L**4 / (384 * EI))


def test_a_rigid_cross_beam_shares_a_load_as_courbon_says():
    deck = three_girders(slab=None, cross_beams=(CrossBeam("middle", (5.4,), Beam(1e13)),))
    deck = replace(deck, girders=tuple(replace(g, beam=PLAIN_BEAM) for g in deck.girders))
    model = build_grillage(deck)
    shares = respond(model, point_load(model, 5.4, -1.8, 1.0)).reactions.sum(axis=1)
    assert shares == pytest.approx([5 / 6, 1 / 3, -1 / 6], abs=1e-4)


@pytest.mark.parametrize(("spans", "skew"), [((10.8,), 0), ((10.8,), 46), ((12.0, 12.0), -25)])
def test_deflections_and_five_frequencies_agree_with_opensees(spans, skew):
    ops = opensees()
    deck = three_girders((2.6e9, 2e9, 1.5e9), rotation=2e8, spans=spans, skew=np.radians(skew))
    model = build_grillage(deck)
    deflections, frequencies = analyse(ops, deck, (0, 6), P)
    ours = respond(model, point_load(model, model.stations[6], -1.8, P)).deflection
    assert ours == pytest.approx(deflections, abs=1e-6 * deflections.max())
    assert real_modes(model, 5).omegas / (2 * np.pi) == pytest.approx(frequencies, rel=1e-6)


def test_reactions_balance_a_truck_on_a_skew_overhang():
    model = build_grillage(three_girders(skew=0.5))
    load = truck_load(model, Truck(P), Placement(3.0, 1.4))
    reactions, offsets = respond(model, load).reactions, np.array([[-1.8], [0], [1.8]])
    along = np.array([0, 10.8]) + offsets * np.tan(0.5)
    assert reactions.sum() == pytest.approx(P)
    assert (reactions * offsets).sum() == pytest.approx(P * 1.4)
    assert (reactions * along).sum() == pytest.approx(P * (3.0 + 1.4 * np.tan(0.5) + 0.2 * 4))
    assert parked_mass(model, load).min() >= 0
    assert parked_mass(model, load).sum() == pytest.approx(P / 9.80665)


@pytest.mark.parametrize("effect", ["moment", "shear", "torque"])
def test_an_influence_surface_equals_placing_the_load(effect):
    model = build_grillage(three_girders(skew=0.3))
    section = section_at(model, effect, 0, 2.7)
    for station, offset in [(2.9, -1.8), (2.5, -2.4), (7.1, 0.6)]:
        placed = respond(model, point_load(model, station, offset, 1.0)).at(section)
        assert influence_surface(model, section, station, offset) == pytest.approx(placed)


def test_the_worst_truck_on_one_girder_is_as_by_hand():
    model = build_grillage(single_girder())
    sections = [section_at(model, "moment", 0, 5), section_at(model, "shear", 0, 0)]
    moment, shear = truck_extremes(model, Truck(P), sections)
    assert moment.greatest.force == pytest.approx(P * (0.8 * 2.5 + 0.2 * 0.5), rel=1e-5)
    assert shear.greatest.force == pytest.approx(P * (0.8 + 0.2 * 0.6), rel=1e-5)


def test_no_random_position_beats_the_worst_truck():
    model, truck = build_grillage(three_girders(spans=(9.0, 12.0), skew=0.4)), Truck()
    sections = [section_at(model, e, g, 9) for e in ("moment", "shear") for g in (0, 1)]
    found = truck_extremes(model, truck, sections)
    rng = np.random.default_rng(0)
    for station, offset in rng.uniform([-4, -1.475], [25, 1.475], (150, 2)):
        response = respond(
            model, truck_load(model, truck, Placement(station, offset, rng.choice([1, -1])))
        )
        for section, both in zip(sections, found, strict=True):
            assert 1.003 * both.least.force <= response.at(section) <= 1.003 * both.greatest.force
    load = truck_load(model, truck, found[0].least.placement)
    force = section_row(model, sections[0]) @ displace(model, load) + direct_part(sections[0], load)
    assert force == pytest.approx(found[0].least.force)


def test_a_mechanism_names_the_girder_and_the_place():
    with pytest.raises(SolverError, match="mechanism: girder A can move at 10 m"):
        under_own_weight(single_girder(bearings=(Bearing(0, 1, vertical=0.0),)))


def test_a_free_end_with_a_span_behind_it_is_a_cantilever():
    response = under_own_weight(single_girder((L, 3.0), bearings=(Bearing(0, 2, vertical=0.0),)))
    assert response.moment.min() == pytest.approx(-W * 3.0**2 / 2)


def test_section_constants_meet_the_handbooks():
    assert torsion_constant(1, 1) == pytest.approx(0.1406, rel=0.005)
    assert torsion_constant(3, 1) == pytest.approx(0.263 * 3, rel=0.005)
    # A 3 x 1 flange on a 1 x 3 stem: each is 1 from the centroid.
    assert tee_second_moment(4, 1, 3, 1) == pytest.approx(3 / 12 + 3 + 27 / 12 + 3)
