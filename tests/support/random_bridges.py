"""Seeded random bridges for road_bridge, and the same bridges made worse or put in another order.

A bridge is a pair: its own answers, and its members' answers by id.
"""

import random

import numpy as np

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.answers import Answer, as_written
from spansage.engine.reading.members import qualify

CRACK_WIDTHS = [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.5, 1, 5]
CRACK_SPACINGS = [2, 0.5, 0.4, 0.1]
DETAILS = ["flexural_extent", "shear_extent", "corrosion_rust", "centre_pattern", "haunch_lime"]
SITE = ["environment", "heavy_vehicles", "drainage", "beneath"]


def member_types(form, spans):
    """The (type, span) of each member that a bridge of this form must have."""
    deck = ["girder", "slab"] if form in ("girder", "other") else ["slab"]
    members = [(kind, span) for span in range(1, spans + 1) for kind in deck]
    members += [("railing", 1), ("surfacing", 1)]
    if form == "culvert":
        return [*members, ("wall", 1), ("wall", spans), ("foundation", 1)]
    supports = [("abutment", 1), *(("pier", n) for n in range(1, spans)), ("abutment", spans)]
    members += supports + [("foundation", span) for _, span in supports]
    return members + ([("bearing", 1), ("joint", 1)] if form in ("slab", "girder") else [])


class RandomBridges:
    """Draws bridges from sound to ruined, some with unknown answers or missing members."""

    def __init__(self, kb, seed):
        self.kb, self.random = kb, random.Random(seed)
        self.options = {name: list(f.options) for name, f in kb.facts.items() if f.options}
        self.damage_types = [n for n, f in kb.facts.items() if f.aliases and "a" in f.options]
        self.scales = {name: range(len(options)) for name, options in self.options.items()}
        self.scales |= {"crack_width": CRACK_WIDTHS, "crack_spacing": CRACK_SPACINGS}

    def choice(self, name, value):
        return self.options[name].index(value)

    def draw(self, name, severity=1.0, least=0):
        """One of a fact's values; the lower the severity, the nearer to its best."""
        scale = self.scales[name][least:]
        return scale[int(len(scale) * self.random.random() ** (1 / severity))]

    def bridge(self):
        draw = self.random
        form = draw.choices(self.options["form"], [6, 3, 6, 2, 2, 1])[0]
        material = draw.choices(self.options["material"], [8, 5, 4, 1])[0]
        spans, wear = draw.choice([1, 1, 1, 2, 3]), draw.random() ** 2 / 2
        facts = {"form": self.choice("form", form), "material": self.choice("material", material)}
        facts |= {"spans": spans, "year_built": draw.randint(1930, 2020), "inspection_year": 2025}
        facts |= {name: self.draw(name, 0.3) for name in SITE if draw.random() < 0.7}
        members = {
            f"M{number}": self.member(kind, span, is_damaged=draw.random() < wear)
            for number, (kind, span) in enumerate(member_types(form, spans))
            if draw.random() < 0.99
        }
        return facts, members

    def member(self, kind, span, *, is_damaged):
        draw, facts = self.random, {"member": self.choice("member", kind), "span": span}
        facts["damage"] = self.choice("damage", "yes" if is_damaged else "no")
        if not is_damaged:
            return facts
        possible = [name for name in self.damage_types if self.kb.facts[name].belongs_to(kind)]
        for name in draw.sample(possible, draw.choice([1, 1, 2, 3])):
            facts[name] = self.draw(name, 0.5, least=1)
        chances = {"extent": 0.9, "growing": 0.6, "crack_width": 0.2, "crack_spacing": 0.2}
        facts |= {name: self.draw(name, 0.4) for name, p in chances.items() if draw.random() < p}
        if draw.random() < 0.85:
            facts["all_recorded"] = self.choice("all_recorded", "yes")
        if kind in ("girder", "slab") and draw.random() < 0.2:
            facts["detailed"] = self.choice("detailed", "yes")
            facts |= {n: self.draw(n, 0.3) for n in DETAILS if self.kb.facts[n].belongs_to(kind)}
        return facts

    def with_worse_finding(self, bridge):
        """The bridge with one finding of one member made worse, or a new damage on it."""
        facts, members = bridge
        weights = [1 + 5 * (len(member) > 3) for member in members.values()]
        name = self.random.choices(list(members), weights)[0]
        member = members[name]
        kind = self.options["member"][member["member"]]
        given = [n for n in member if n not in ("member", "span", "all_recorded", "damage")]
        new = [n for n in self.damage_types if self.kb.facts[n].belongs_to(kind) and n not in given]
        worse = {n: self.scales[n][self.scales[n].index(member[n]) + 1 :] for n in given}
        worse = {n: values for n, values in worse.items() if values}
        if not worse or self.random.random() < 0.3:
            worse = {n: self.scales[n][1:] for n in new}
        fact = self.random.choice(list(worse))
        changes = {fact: self.random.choice(worse[fact]), "damage": self.choice("damage", "yes")}
        return facts, members | {name: member | changes}

    def with_damaged_member(self, bridge):
        facts, members = bridge
        kind = self.random.choice(self.options["member"])
        added = self.member(kind, self.random.randint(1, facts["spans"]), is_damaged=True)
        return facts, members | {"added": added}

    def reordered(self, bridge):
        facts, members = bridge
        return facts, dict(self.random.sample(list(members.items()), len(members)))


def answers_of(bridge):
    facts, members = bridge
    flat = {qualify(m, name): value for m, own in members.items() for name, value in own.items()}
    return {name: Answer(value, value) for name, value in (facts | flat).items()}


def as_case(kb, bridge):
    """The bridge as a user would write it."""
    return {name: as_written(kb.facts[name], a) for name, a in answers_of(bridge).items()}


def judge(kb, bridges):
    return evaluate(kb, Findings.from_answers([answers_of(bridge) for bridge in bridges]))


def milder(before, after):
    """The bridges whose class became milder. Class I may give way to no class; no other may."""
    was, now = before.verdict, after.verdict
    return np.where(now < 0, was > 0, now < was)


def outcome(record):
    """What the order of members must not change, with a row for each bridge."""
    members = record.members
    governing = np.where(members.governing < 0, "", members.ids[members.governing])
    numbers = [record.verdict, record.complete, record.goals["serviceability"].score.round(9)]
    numbers += [support.round(9) for support, _ in record.support.values()]
    return np.column_stack([governing, *(column.astype(str) for column in numbers)])
