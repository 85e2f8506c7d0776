"""`check` on 5,000 synthetic rules beside 500, from the YAML text to the findings."""

import gc
import time
from itertools import product
from statistics import fmean, median

from spansage.engine.checks.checking import check_sources

ROUNDS = 3
HEAD = "format: 1\nid: synthetic\nverdict: {classes: {I: {}, II: {}, III: {}}}\n"
TERMS = (
    "{t0: [[0, 1], [2, 0]], t1: [[0, 0], [2, 1], [4, 0]], t2: [[2, 0], [4, 1], [6, 0]],"
    " t3: [[4, 0], [6, 1], [8, 0]], t4: [[6, 0], [8, 1]]}"
)


def number(name):
    return f"  {name}: {{ask: How much, range: [0, 10], worse: higher, terms: {TERMS}}}\n"


def choice(name, count):
    return f"  {name}: {{ask: Which, choices: [{', '.join(f't{i}' for i in range(count))}]}}\n"


def table(sizes):
    rules = ""
    for cell in product(*map(range, sizes.values())):
        when = ", ".join(f"{name}: t{term}" for name, term in zip(sizes, cell, strict=True))
        peak = 100 - 100 * sum(cell) // sum(sizes.values())
        rules += f"      - {{if: {{{when}}}, then: {{peak: {peak}, below: 20, above: 20}}}}\n"
    return f"    tables:\n    - id: table\n      rules:\n{rules}"


def many_tables(count):
    """Like the shipped rules: a tree of goals, each with 20 table rules and 5 forward rules."""
    facts = goals = rules = ""
    for i in range(size := count // 25):
        facts += number(f"x{i}") + choice(f"c{i}", 4)
        goals += f"  g{i}:\n{table({f'x{i}': 5, f'c{i}': 4})}"
        children = [f"g{child}: {{}}" for child in range(4 * i + 1, min(4 * i + 5, size))]
        goals += f"    from: {{{', '.join(children)}}}\n"
        rules += (
            f"  - {{id: a{i}, if: {{g{i}: {{weakest_below: 40}}}}, then: {{verdict: II}}}}\n"
            f"  - {{id: b{i}, if: {{x{i}: {{above: 3, below: 7}}}}, then: {{verdict: II}}}}\n"
            f"  - {{id: c{i}, if: {{x{i}: {{at_least: 7}}}}, then: {{verdict: III}}}}\n"
            f"  - {{id: d{i}, if: {{c{i}: t0}}, then: {{set: {{x{i}: 0}}}}}}\n"
            f"  - {{id: e{i}, if: {{c{i}: t3}}, then: {{advise: Look at part {i}.}}}}\n"
        )
    return f"{HEAD}facts:\n{facts}goals:\n{goals}rules:\n{rules}"


def one_table(count):
    sizes = {"x": 5, "a": 10, "b": 10} | ({"c": count // 500} if count > 500 else {})
    facts = number("x") + "".join(choice(name, sizes[name]) for name in list(sizes)[1:])
    return f"{HEAD}facts:\n{facts}goals:\n  goal:\n{table(sizes)}"


def forward_rules(count):
    """A crisp decision table, in which any rule might subsume or undercut any other."""
    sizes = {"a": 10, "b": 10, "c": 5, "d": count // 500}
    facts = "".join(choice(name, size) for name, size in sizes.items())
    rules = ""
    for i, cell in enumerate(product(*map(range, sizes.values()))):
        when = ", ".join(f"{name}: t{term}" for name, term in zip(sizes, cell, strict=True))
        verdict = "III" if sum(cell) > 12 else "II"
        rules += f"  - {{id: r{i}, if: {{{when}}}, then: {{verdict: {verdict}}}}}\n"
    return f"{HEAD}facts:\n{facts}rules:\n{rules}"


def seconds(text):
    gc.freeze()  # so that what earlier runs left is not counted against this one
    start = time.process_time()
    findings = check_sources({"kb.yaml": text})
    gc.collect(0)  # what the check put off
    elapsed = time.process_time() - start
    assert not [finding for finding in findings if finding.severity == "error"]
    return elapsed


if __name__ == "__main__":
    for shape in (many_tables, one_table, forward_rules):
        few, many = shape(500), shape(5_000)
        # Ten small runs last as long as one large, so a busy machine slows both alike.
        rounds = [(fmean(map(seconds, [few] * 10)), seconds(many)) for _ in range(ROUNDS)]
        small, large = map(median, zip(*rounds, strict=True))
        print(
            f"{shape.__name__.replace('_', ' '):13}  500 rules {small:.2f} s, "
            f"5,000 rules {large:.2f} s: {large / small:.1f} times"
        )
