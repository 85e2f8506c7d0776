"""Prints vectorised pyfuzzylite's cases per second. It runs in an environment of its own.

With no argument it evaluates the hierarchy. Given a JSON file, it evaluates the goals in that.
"""

import json
import sys
from pathlib import Path

import fuzzylite as fl
import numpy as np
from hierarchy import GOALS, RULES, TERMS, cases_per_second, children

NAMES = list(TERMS)


def variable(kind, name, **options):
    terms = [fl.Triangle(term, *corners) for term, corners in TERMS.items()]
    return kind(name, minimum=0, maximum=100, terms=terms, **options)


def goal_engine():
    rules = [
        " and ".join(f"x{i} is {NAMES[term]}" for i, term in enumerate(terms))
        + f" then y is {NAMES[conclusion]}"
        for terms, conclusion in RULES
    ]
    # 21 points, the same resolution as ours.
    output = {"aggregation": fl.Maximum(), "defuzzifier": fl.Centroid(21), "default_value": 50}
    block = fl.RuleBlock(
        conjunction=fl.AlgebraicProduct(),
        implication=fl.Minimum(),
        activation=fl.General(),
        rules=[fl.Rule.create(f"if {rule}") for rule in rules],
    )
    return fl.Engine(
        input_variables=[variable(fl.InputVariable, f"x{i}") for i in range(3)],
        output_variables=[variable(fl.OutputVariable, "y", **output)],
        rule_blocks=[block],
    )


def rate(count):
    findings = np.random.default_rng(0).uniform(1, 99, (GOALS, 3, count))
    engines = [goal_engine() for _ in range(GOALS)]

    def run():
        scores = {}
        for goal in reversed(range(GOALS)):
            inputs = [*(scores[child] for child in children(goal)), *findings[goal]]
            for source, values in zip(engines[goal].input_variables, inputs, strict=False):
                source.value = values
            engines[goal].process()
            scores[goal] = engines[goal].output_variables[0].value

    return cases_per_second(run, count)


def described_engine(goal):
    """An engine with a goal's inputs, terms and rules. Each conclusion is a triangle."""
    inputs = [
        fl.InputVariable(name, terms=[term(f"t{n}", line) for n, line in enumerate(lines)])
        for name, lines in goal["inputs"].items()
    ]
    shapes = list(dict.fromkeys(tuple(corners) for _, corners in goal["rules"]))
    rules = [
        " and ".join(
            "( " + " or ".join(f"{name} is t{n}" for n in terms) + " )"
            for name, terms in when.items()
        )
        + f" then y is t{shapes.index(tuple(corners))}"
        for when, corners in goal["rules"]
    ]
    block = fl.RuleBlock(
        conjunction=fl.AlgebraicProduct(),
        disjunction=fl.BoundedSum(),
        implication=fl.Minimum(),
        activation=fl.General(),
        rules=[fl.Rule.create(f"if {rule}") for rule in rules],
    )
    output = fl.OutputVariable(
        "y",
        minimum=0,
        maximum=100,
        terms=[fl.Triangle(f"t{n}", *corners) for n, corners in enumerate(shapes)],
        aggregation=fl.Maximum(),
        defuzzifier=fl.Centroid(21),
        default_value=50,
    )
    return fl.Engine(input_variables=inputs, output_variables=[output], rule_blocks=[block])


def term(name, line):
    return fl.Discrete(name, np.array(line, float))


def described_rate(work, count):
    engines = {name: described_engine(goal) for name, goal in work["goals"].items()}
    findings = {name: np.array(values[:count]) for name, values in work["findings"].items()}

    def run():
        values = dict(findings)
        for name, engine in engines.items():
            for source in engine.input_variables:
                source.value = values[source.name]
            engine.process()
            values[name] = engine.output_variables[0].value

    return cases_per_second(run, count)


if len(sys.argv) > 1:
    work = json.loads(Path(sys.argv[1]).read_text("utf-8"))
    rates = [described_rate(work, count) for count in (2_000, 8_000)]
else:
    rates = [rate(count) for count in (2_000, 8_000, 32_000)]
print(json.dumps(np.max(rates, axis=0).tolist()))  # at the batch size that suits it best
