"""Random girders, OpenTURNS's β for them, and small decks for the reliability solvers."""

import json
from functools import cache
from itertools import product

import numpy as np

from spansage.library import example_path
from spansage.numerics.reliability.capacity import Bending, Shear
from spansage.numerics.reliability.margin import Margins
from spansage.numerics.reliability.safety import MODEL_FACTORS, TRUCK_WEIGHT
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import read_study

KGF = 9.80665


def random_girders(mode, count, seed):
    """Synthetic T-girders like those of the thesis, loaded to a β of about 0.5 to 3."""
    rng = np.random.default_rng(seed)

    def between(low, high):
        return rng.uniform(low, high, count)

    depth, web = between(0.6, 1.3), between(0.3, 0.55)
    if mode == "bending":
        bars = between(0.006, 0.012) * web * depth
        capacity = Bending(bars, depth, between(1.6, 2.4), web, between(0.18, 0.24))
    else:
        capacity = Shear(between(3e-4, 15e-4), depth, 0.45 * web * depth)
    steel, concrete = between(240e6, 340e6), between(13e6, 30e6)
    demand = capacity(steel, concrete) * between(0.25, 0.9)
    dead = demand * between(0.3, 0.7)
    live = (demand - dead) / TRUCK_WEIGHT.mean
    factor, truck = (np.full((count, 2), given).T for given in (MODEL_FACTORS[mode], TRUCK_WEIGHT))
    mean = np.array([factor[0], steel, concrete, dead, live, truck[0]])
    of_forces = rng.uniform(0.03, 0.25, (2, count))
    scatter = mean[1:5] * [between(0.03, 0.1), between(0.1, 0.22), *of_forces]
    return Margins(capacity, mean, np.array([factor[1], *scatter, truck[1]]))


def openturns_problem(margins, row):
    """A FORM search, with eq. 3.24 or 3.26 written as the thesis prints it, in kgf and cm."""
    import openturns as ot

    if isinstance(margins.capacity, Bending):
        bars, depth, width = (float(size[row]) for size in margins.capacity[:3])
        bars, depth, width, lever = bars * 1e4, depth * 100, width * 100, 100
        strength = f"{bars} * fy * ({depth} - {bars} * fy / (2 * 0.85 * fc * {width}))"
    else:
        stirrups, depth, web = (float(size[row]) for size in margins.capacity[:3])
        strength = f"({stirrups * 100} * fy * {depth * 100} / 1.15 + 0.93 * sqrt(fc) * {web * 1e4})"
        lever = 1
    units = np.array([1, 1e-4 / KGF, 1e-4 / KGF, lever / KGF, lever, 1 / KGF])
    mean, std = margins.mean[:, row] * units, margins.std[:, row] * units
    formula = f"(a * {strength} - dead - live * w) / {mean[3]}"
    margin = ot.SymbolicFunction(["a", "fy", "fc", "dead", "live", "w"], [formula])
    variables = ot.RandomVector(ot.Normal(mean, std))
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, variables), ot.Less(), 0.0)
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(mean)
    return ot.FORM(solver, event)


def openturns_beta(problem):
    problem.run()
    return problem.getResult().getGeneralisedReliabilityIndex()


def example(name, **changes):
    """A shipped study, changed, and its files."""
    path = example_path(name)
    return read_study(path).model_copy(update=changes), StudyFiles(path.parent)


@cache
def kashitani_evaluator(target_age=65, assumption=None):
    from spansage.solvers.reliability.strengthening.solver import build_evaluator

    return build_evaluator(*example("strengthening", target_age=target_age, assumption=assumption))[
        0
    ]


def best_on_grid(evaluator, age, points):
    """The highest utility of any feasible plan on a grid over three girders."""
    best = -np.inf
    for first in np.linspace(0, 1, points):
        plans = np.array(list(product([first], *[np.linspace(0, 1, points)] * 2)))
        score = evaluator.score(plans, evaluator.deck.quick_betas(plans), age)
        feasible = score.margins.min(axis=(1, 2)) >= evaluator.aim.margin
        best = max(best, score.utility[feasible].max(initial=-np.inf))
    return best


def safety_study(girders=1, spans="[12 m]", entries="", keys=""):
    """The text of a study of a small synthetic deck."""
    beams = ", ".join(f"{{name: G{n + 1}, depth: 1 m, web_width: 0.4 m}}" for n in range(girders))
    return f"""\
solver: safety
deck:
  spans: {spans}
  width: {max(2.5, 1.8 * girders)} m
  girder_spacing: 1.8 m
  divisions: 6
  concrete: {{modulus: 25 GPa}}
  slab: {{thickness: 0.2 m}}
  girders: [{beams}]
girders:
  - main_bars: 80 cm2
    effective_depth: 0.9 m
    stirrups: 2.5 cm2
    stirrup_spacing: 0.25 m
    steel_strength: {{mean: 300 MPa, deviation: 20 MPa}}
    concrete_strength: {{mean: 20 MPa, deviation: 3 MPa}}
{entries}
{keys}
"""


def solved(cli, folder, text):
    """What `solve --json` prints for a study's text."""
    status, out, err = cli("solve", written(folder, text), "--json")
    assert status == 0, err
    return json.loads(out)


def refusal(cli, folder, text):
    status, _, err = cli("solve", written(folder, text))
    assert status == 2
    return " ".join(err.split())


def written(folder, text, name="study.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name
