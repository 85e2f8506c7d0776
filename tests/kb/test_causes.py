"""road_bridge's causes and draft ratings, over many bridges. Single judgements are in its cases."""

import math

import numpy as np
import pytest

from spansage import diagnose, load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.library import example_path
from support.random_bridges import RandomBridges, judge
from support.random_cases import random_findings

RATINGS = ("live_load_rating", "earthquake_rating", "flood_rating")
SITE = ("environment", "coastal", "deicing_salt", "cold_climate", "river", "heavy_vehicles")
A, B, C = range(3)


@pytest.fixture(scope="module")
def kb():
    return load_kb("road_bridge")


def ratings(record):
    """(situations, rows), with -1 where a rating is unknown."""
    return np.nan_to_num([record.memory.findings[name].low for name in RATINGS], nan=-1)


def combined(masses):
    return 1 - math.prod(1 - mass for mass in masses)


def belief(support, against):
    return support * (1 - against) / (1 - support * against)


def test_a_test_outweighs_all_other_evidence_together(kb):
    for name, cause in kb.causes.items():
        *hints, found = sorted(p.rule.then.supports.get(name, 0) for p in kb.rules.values())
        *doubts, ruled_out = sorted(p.rule.then.opposes.get(name, 0) for p in kb.rules.values())
        assert combined(hints) > cause.likely_from, name
        assert combined(doubts) > 0, name
        assert belief(combined(hints), ruled_out) < cause.likely_from, name
        assert belief(found, combined(doubts)) >= cause.likely_from, name


def test_no_site_supports_a_cause_on_a_sound_bridge(kb):
    draw, bridges = RandomBridges(kb, seed=3), []
    for _ in range(150):
        facts, members = draw.bridge()
        kinds = {name: draw.options["member"][own["member"]] for name, own in members.items()}
        sound = {name: draw.member(kind, 1, is_damaged=False) for name, kind in kinds.items()}
        bridges.append((facts | {name: draw.draw(name) for name in SITE}, sound))
    record = judge(kb, bridges)
    assert (record.verdict == 0).any()
    assert not np.any([support for support, _ in record.support.values()])


def test_a_worse_finding_never_gives_a_better_rating(kb):
    draw = RandomBridges(kb, seed=4)
    bridges = [draw.bridge() for _ in range(400)]
    before = ratings(judge(kb, bridges))
    after = ratings(judge(kb, [draw.with_worse_finding(bridge) for bridge in bridges]))
    assert (after > before).any()
    assert not ((after < before) & (before > A)).any()


def assert_ratings_match_the_class(kb, record):
    """A structural member of class III is at best B in some situation, and one of class IV is C."""
    worst, verdict = ratings(record).max(axis=0), record.verdict
    is_joint = record.memory.value("member") == list(kb.facts["member"].options).index("joint")
    rated = record.memory.applies(RATINGS[0]) & ~is_joint
    for name, least in (("III", B), ("IV", C)):
        rows = rated & (verdict == kb.classes.index(name))
        assert rows.sum() > 20
        fired = {
            rule
            for row in np.flatnonzero(rows & (worst < least))
            for rule, parsed in kb.rules.items()
            if parsed.rule.then.verdict == name and record.memory.concluded(rule)[row]
        }
        assert fired == set(), name


def test_the_ratings_of_graded_members_match_their_class(kb):
    draw = RandomBridges(kb, seed=5)
    kinds = draw.options["member"] * 400
    members = {f"M{n}": draw.member(kind, 1, is_damaged=True) for n, kind in enumerate(kinds)}
    record = judge(kb, [(draw.bridge()[0], members)])
    assert_ratings_match_the_class(kb, record.members.record)


@pytest.mark.parametrize("kind", ["girder", "slab"])
def test_the_ratings_of_detailed_members_match_their_class(kb, rc_bridge, kind):
    count, position = 5000, list(kb.facts["member"].options).index(kind)
    drawn = random_findings(rc_bridge, count, seed=6, unknown_share=0.8)
    own = {n: v for n, v in drawn.items() if n in kb.facts and kind in (kb.types_of(n) or ())}
    member = Interval.exact(np.full(count, float(position)))
    assert_ratings_match_the_class(kb, evaluate(kb, Findings(count, own | {"member": member})))


def test_the_coastal_example_is_put_down_to_salt_and_its_leaking_joint():
    result = diagnose(example_path("pc_girder_bridge"), kb="road_bridge")
    assert {cause.id for cause in result.causes if cause.likely} == {"salt", "leaking_joints"}
