"""Prints vectorised pyfuzzylite's cases per second. It runs in an environment of its own."""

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


print(max(rate(count) for count in (2_000, 8_000, 32_000)))
