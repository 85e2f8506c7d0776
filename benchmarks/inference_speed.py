"""Cases per second beside pyfuzzylite and scikit-fuzzy, on one hierarchy and one core.

The peers do Mamdani inference, not ours, so this compares cost and not results. pyfuzzylite needs
numpy < 2 and is GPL, so it is installed into an environment of its own under build/.
"""

import json
import os
import subprocess
import venv
from functools import reduce
from operator import and_
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import skfuzzy
from peers.hierarchy import GOALS, RULES, TERMS, cases_per_second, children
from skfuzzy import control

from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.language.loader import load_sources

HERE = Path(__file__).parent
NAMES = list(TERMS)
CHUNK, CHUNKS = 8_000, 12


def our_knowledge():
    """Every goal has a full table of three findings, and its children besides."""
    terms = {name: [[a, 0], [b, 1], [c, 0]] for name, (a, b, c) in TERMS.items()}
    facts, goals = {}, {}
    for goal in range(GOALS):
        inputs = [f"x{goal}_{i}" for i in range(3)]
        facts |= {name: {"range": [0, 100], "terms": terms} for name in inputs}
        rules = [
            {
                "if": {name: NAMES[term] for name, term in zip(inputs, when, strict=True)},
                "then": {"peak": 10 + 40 * conclusion, "below": 25, "above": 25},
            }
            for when, conclusion in RULES
        ]
        links = {f"g{child}": {"influence": "high"} for child in children(goal)}
        goals[f"g{goal}"] = {"tables": [{"id": "findings", "rules": rules}], "from": links}
    text = json.dumps({"format": 1, "id": "benchmark", "facts": facts, "goals": goals})
    return load_sources({"kb.yaml": text})


def ours():
    kb, rng = our_knowledge(), np.random.default_rng(0)
    chunks = [
        Findings(CHUNK, {name: Interval.exact(rng.uniform(1, 99, CHUNK)) for name in kb.facts})
        for _ in range(CHUNKS)
    ]
    return cases_per_second(
        lambda: [evaluate(kb, chunk).goals["g0"].score for chunk in chunks], CHUNK * CHUNKS
    )


def scikit_fuzzy_goal():
    levels = np.linspace(0, 100, 21)
    inputs = [control.Antecedent(levels, f"x{i}") for i in range(3)]
    output = control.Consequent(levels, "y")
    for variable in (*inputs, output):
        for name, corners in TERMS.items():
            variable[name] = skfuzzy.trimf(levels, corners)
    rules = [
        control.Rule(
            reduce(and_, (x[NAMES[term]] for x, term in zip(inputs, when, strict=True))),
            output[NAMES[conclusion]],
        )
        for when, conclusion in RULES
    ]
    return control.ControlSystemSimulation(control.ControlSystem(rules), cache=False)


def scikit_fuzzy(count=1_000):
    findings = np.random.default_rng(0).uniform(1, 99, (GOALS, 3, count))
    systems = [scikit_fuzzy_goal() for _ in range(GOALS)]

    def run():
        scores = {}
        for goal in reversed(range(GOALS)):
            inputs = [*(scores[child] for child in children(goal)), *findings[goal]]
            systems[goal].inputs({f"x{i}": inputs[i] for i in range(3)})
            systems[goal].compute()
            scores[goal] = systems[goal].output["y"]

    return cases_per_second(run, count, rounds=2)


def pyfuzzylite():
    home = HERE.parent / "build" / "pyfuzzylite"
    python = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not home.exists():
        venv.create(home, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "pyfuzzylite==8.0.6"], check=True)
    return float(subprocess.check_output([python, HERE / "peers" / "with_pyfuzzylite.py"]))


if __name__ == "__main__":
    speed = ours()
    print(f"Spansage: {speed:,.0f} cases a second")
    for name, peer in (("pyfuzzylite", pyfuzzylite), ("scikit-fuzzy", scikit_fuzzy)):
        peer_speed = peer()
        print(f"{name}: {peer_speed:,.0f} cases a second; ours is {speed / peer_speed:.1f} times")
