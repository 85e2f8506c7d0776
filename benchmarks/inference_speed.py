"""Cases per second beside pyfuzzylite and scikit-fuzzy, on one core.

The work is a synthetic hierarchy, and then road_bridge for girders with every finding given. There
pyfuzzylite gets the goals, terms and table rules that apply to a girder, and three rules for each
child goal. So the goals alone are the like work; the whole adds crisp rules, causes and verdict.

The peers do Mamdani inference, not ours, so this compares cost and not results. pyfuzzylite needs
numpy < 2 and is GPL, so it is installed into an environment of its own under build/.
"""

import json
import os
import subprocess
import sys
import venv
from functools import reduce
from operator import and_
from pathlib import Path
from tempfile import TemporaryDirectory

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import numpy as np
import skfuzzy
from peers.hierarchy import GOALS, RULES, TERMS, cases_per_second, children
from skfuzzy import control

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings, Interval
from spansage.engine.inference.goals import evaluate_goals
from spansage.engine.language.loader import load_sources
from spansage.engine.language.schema import MEMBER
from support.random_cases import random_findings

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


def girders(kb, seed):
    """Random girders of concrete bridges, with an answer to every question about a girder."""
    findings = random_findings(kb, CHUNK, seed)
    for name in [name for name in findings if "girder" not in (kb.types_of(name) or ["girder"])]:
        del findings[name]
    for name, answer in ((MEMBER, "girder"), ("material", "rc"), ("form", "girder")):
        findings[name] = Interval.exact(
            np.full(CHUNK, list(kb.facts[name].options).index(answer), float)
        )
    return findings


def described(kb, record):
    """The goals and tables that gave evidence in an evaluation, and their inputs, for the peer."""
    goals, facts = {}, {}
    for name, state in record.goals.items():
        inputs, rules = {}, []
        for table in (t for t in kb.goals[name].tables if state.tables[t.id].known.any()):
            facts |= {fact: record.memory.findings[fact].middle.tolist() for fact in table.inputs}
            inputs |= {fact: lines_of(kb.facts[fact]) for fact in table.inputs}
            for rule in table.rules:
                when = {f: [*map(kb.facts[f].term_names.index, t)] for f, t in rule.when.items()}
                then = rule.then
                rules.append((when, (then.peak - then.below, then.peak, then.peak + then.above)))
        for child in (child for child in kb.goals[name].children if child in goals):
            inputs[child] = [[(a, 0), (b, 1), (c, 0)] for a, b, c in TERMS.values()]
            rules += [({child: [n]}, corners) for n, corners in enumerate(TERMS.values())]
        if state.known.any():
            goals[name] = {"inputs": inputs, "rules": rules}
    return {"goals": goals, "findings": facts}


def lines_of(fact):
    choices = [[(n - 1, 0), (n, 1), (n + 1, 0)] for n in range(len(fact.options))]
    return choices or [term.points for term in fact.terms.values()]


def compare_road_bridge():
    kb = load_kb("road_bridge")
    chunks = [girders(kb, seed) for seed in range(3)]
    count, derived = CHUNK * len(chunks), [evaluate(kb, c).memory.findings for c in chunks]
    work = described(kb, evaluate(kb, chunks[0]))
    goals = cases_per_second(
        lambda: [evaluate_goals(kb, c, kb.top_goals)[kb.top_goals[0]].score for c in derived], count
    )
    whole = cases_per_second(lambda: [evaluate(kb, c).verdict for c in chunks], count)
    rules = sum(len(goal["rules"]) for goal in work["goals"].values())
    with TemporaryDirectory() as folder:
        Path(folder, "work.json").write_text(json.dumps(work), "utf-8")
        peer = {"pyfuzzylite": pyfuzzylite(Path(folder, "work.json"))}
    print(f"road_bridge, the goals alone: {len(work['goals'])} goals, {rules} rules for the peer")
    report(goals, peer)
    print(f"road_bridge, with its {len(kb.rules)} crisp rules too, which the peer does not run")
    report(whole, peer)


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


def pyfuzzylite(*work):
    home = HERE.parent / "build" / "pyfuzzylite"
    python = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not home.exists():
        venv.create(home, with_pip=True)
    if not any(home.glob("**/site-packages/pyfuzzylite-8.0.6.dist-info")):
        subprocess.run([python, "-m", "pip", "install", "-q", "pyfuzzylite==8.0.6"], check=True)
    return json.loads(
        subprocess.check_output([python, HERE / "peers" / "with_pyfuzzylite.py", *work])
    )


def report(speed, peers):
    print(f"  Spansage: {speed[0]:,.0f} cases a second ({speed[1]:,.0f} in processor time)")
    for name, (clock, cpu) in peers.items():
        print(
            f"  {name}: {clock:,.0f} ({cpu:,.0f}); "
            f"ours is {speed[0] / clock:.1f} times ({speed[1] / cpu:.1f} in processor time)"
        )


def compare_hierarchy():
    print(f"The hierarchy: {GOALS} goals of {len(RULES)} rules")
    report(ours(), {"pyfuzzylite": pyfuzzylite(), "scikit-fuzzy": scikit_fuzzy()})


if __name__ == "__main__":
    parts = {"hierarchy": compare_hierarchy, "road_bridge": compare_road_bridge}
    for part in sys.argv[1:] or parts:
        parts[part]()
