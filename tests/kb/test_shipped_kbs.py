"""Every shipped knowledge base passes `check` and `test`, and a fault planted in one is found."""

import json
import random
import re
from dataclasses import replace

import pytest

from spansage import load_kb
from spansage.engine.checks.authorship import taken_from
from spansage.engine.checks.checking import check_sources
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.language.conditions import comparisons
from spansage.engine.language.editing import edit_sources, file_of, flow
from spansage.engine.language.loader import load_sources
from spansage.engine.reading.answers import Answer
from spansage.library import shipped_kbs


@pytest.mark.parametrize("name", shipped_kbs())
def test_check_finds_nothing_that_is_not_waived(cli, name):
    outcome = cli("check", name, "--json")
    assert [f for f in json.loads(outcome.out)["findings"] if not f["waived"]] == []
    assert outcome.status == 0


@pytest.mark.parametrize("name", shipped_kbs())
def test_the_cases_pass_and_exercise_every_rule(cli, name):
    outcome = cli("test", name, "--strict")
    assert outcome.status == 0, outcome.out + outcome.err


def is_written_once(kb, goal):
    copies = sum(other.place() == goal.place() for other in kb.goals.values())
    return copies == 1 and not taken_from(kb, goal)


class Saboteur:
    """Plants faults, each in a table of its own, and marks the line where each belongs."""

    def __init__(self, name, seed):
        self.random = random.Random(seed)
        self.kb = load_sources(load_kb(name).sources)
        self.lines = {file: text.split("\n") for file, text in self.kb.sources.items()}
        self.tables = [table for _, table in self.kb.tables if self._is_plain(table)]
        self.random.shuffle(self.tables)
        self.facts, self.rules = [], []

    def _is_plain(self, table):
        """Our own, shared with no other table, applying everywhere, and over ordered facts."""
        users = sum(other.rules[0].place() == table.rules[0].place() for _, other in self.kb.tables)
        is_ordered = all(self.kb.facts[name].direction for name in table.inputs)
        condition = self.kb.condition_of(table)
        is_whole = not condition or all(t.relation == "known" for t in comparisons(condition))
        is_own = not taken_from(self.kb, table)
        return users == 1 and is_ordered and is_whole and is_own and len(table.rules) > 2

    def line(self, place):
        return self.lines[place.file][place.line - 1]

    def rewrite(self, place, text):
        self.lines[place.file][place.line - 1] = text

    def replace(self, rule, *versions):
        """Put (changes to its conclusion, comment) versions of a table's rule in its place."""
        place = rule.place()
        indent = re.match(" *", self.line(place))[0]
        for line in range(place.line, max(spot.end[0] for spot in rule.written.spots.values()) + 2):
            self.rewrite(replace(place, line=line), "")
        written = [
            (rule.written | {"then": rule.written["then"] | c}, mark) for c, mark in versions
        ]
        self.rewrite(place, "\n".join(f"{indent}- {flow(new)}  # {mark}" for new, mark in written))

    def gap(self):
        table = self.tables.pop()
        self.replace(self.random.choice(table.rules))
        self.rewrite(table.place(), f"{self.line(table.place())}  # planted gap")

    def repeat(self, code, **changes):
        rule = self.random.choice(self.tables.pop().rules)
        self.replace(rule, ({}, "kept"), (changes, f"planted {code}"))

    def reversal(self):
        rule = min(self.tables.pop().rules, key=lambda rule: rule.then.peak)
        self.replace(rule, ({"peak": 100}, "planted non_monotonic"))

    def forward_faults(self):
        kb = self.kb
        # Not a fact whose least worsening gives the severest class: there the rule would be sound.
        rising = {n: f.range[0] + 1e-3 for n, f in kb.facts.items() if f.terms and f.direction > 0}
        rising = {name: x for name, x in rising.items() if not kb.types_of(name)}
        classes = evaluate(
            kb, Findings.from_answers([{n: Answer(x, x)} for n, x in rising.items()])
        )
        mild = [n for n, k in zip(rising, classes.verdict, strict=True) if k < len(kb.classes) - 1]
        name = self.random.choice(mild)
        best, worst = kb.facts[name].range
        for code, when, then in [
            ("non_monotonic", f"{name}: {best}", f"verdict: {kb.classes[-1]}"),
            ("unreachable", f"{name}: {{above: {worst}}}", "advise: {en: No, ja: 否}"),
        ]:
            rule = f"{{id: {code}, if: {{{when}}}, then: {{{then}}}}}"
            self.rules.append(f"  - {rule}  # planted {code} missing_source")
        self.facts.append(
            "  stray: {ask: Stray, type: yes_no}  # planted unused missing_translation"
        )

    def cycle(self):
        """A goal at the bottom is made to draw from one above it."""
        kb = self.kb
        own = [n for n, goal in kb.goals.items() if is_written_once(kb, goal)]
        low = self.random.choice([name for name in own if not kb.goals[name].children])
        high = self.random.choice([n for n in own if low in kb.goals_behind([n])])
        place = kb.goals[low].place("tables")
        indent = re.match(" *", self.line(place))[0]
        self.rewrite(place, f"{indent}from: {{{high}: {{}}}}  # planted cycle\n{self.line(place)}")

    def sources(self):
        added = {"facts:": self.facts, "rules:": self.rules}
        planted = [line for head, lines in added.items() if lines for line in (head, *lines)]
        files = self.lines | ({"planted.yaml": planted} if planted else {})
        return {file: "\n".join(lines) for file, lines in files.items()}


def planted(sources):
    return {
        (code, file, number)
        for file, text in sources.items()
        for number, line in enumerate(text.split("\n"), 1)
        for code in line.partition("# planted ")[2].split()
    }


def found(sources):
    return {(f.code, f.file, f.line) for f in check_sources(sources) if not f.waived}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", shipped_kbs())
def test_planted_faults_are_all_found_at_their_lines(name, seed):
    saboteur = Saboteur(name, seed)
    saboteur.gap()
    saboteur.repeat("conflict", below=77)
    saboteur.repeat("subsumed")
    saboteur.reversal()
    saboteur.forward_faults()
    sources = saboteur.sources()
    assert len(planted(sources)) == 10
    assert planted(sources) <= found(sources)


@pytest.mark.parametrize("name", shipped_kbs())
def test_a_planted_cycle_is_found_at_its_line(name):
    saboteur = Saboteur(name, seed=0)
    saboteur.cycle()
    assert found(saboteur.sources()) == planted(saboteur.sources()) != set()


@pytest.mark.parametrize("name", shipped_kbs())
def test_a_planted_hole_in_the_terms_is_found_at_their_line(name):
    kb = load_sources(load_kb(name).sources)
    fact = random.Random(0).choice([n for n, fact in kb.facts.items() if fact.terms])
    low, high = kb.facts[fact].range
    route = ("facts", fact, "terms")
    stubs = {
        (*route, term, "points"): [[low, 1], [(low + high) / 2, 0]] for term in kb.facts[fact].terms
    }
    sources = edit_sources(kb, stubs)
    line = load_sources(sources).facts[fact].place("terms").line
    is_reported = ("uncovered_range", file_of(kb, route), line) in found(sources)
    assert is_reported == (taken_from(kb, kb.facts[fact]) is None)  # else its own check's business
