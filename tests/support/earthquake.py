"""A pier for the earthquake tests and benchmarks, and the same models built in OpenSees."""

import json

import numpy as np
import yaml

from spansage.library import example_path
from spansage.numerics.earthquake.ground.synthetic import synthetic_motion
from spansage.numerics.earthquake.response.newmark import SpringSystem
from spansage.numerics.earthquake.response.pier import Pier, structure_of
from spansage.numerics.earthquake.response.springs import Bilinear, Takeda

# With its cracking point on the line to yield, this is also OpenSees's Hysteretic material.
UNCRACKED = Takeda((0.001, 1e7), (0.0045, 4.5e7), (0.018, 5.6e7))
PIER = Pier(
    height=10.5,
    cap_depth=2.5,
    deck_rise=1.0,
    footing_depth=2.5,
    footing_width=9,
    deck_mass=623e3,
    cap_mass=267e3,
    column_mass=224e3,
    footing_mass=545e3,
    sway_spring=3.9e9,
    rocking_spring=9.2e10,
    column=UNCRACKED,
    bearing=Bilinear(1e10),
)
RIGID = 1e15


def sample_motion(seed=0, duration=30, peak=8.0):
    shape = {"ground_period": 0.5, "ground_damping": 0.6, "longest_period": 2}
    random = np.random.default_rng(seed)
    return synthetic_motion(
        random, peak=peak, duration=duration, strong_duration=duration / 4, **shape
    )


def oscillator(spring, mass=1.0, damping=0.05):
    dashpot = 2 * damping * np.sqrt(spring.stiffness * mass)
    return SpringSystem(np.array([[mass]]), np.array([mass]), np.array([dashpot]), [spring])


def example(name):
    return yaml.safe_load(example_path(name).read_text("utf-8"))


def run_study(cli, folder, study, *options):
    path = folder / "study.yaml"
    path.write_text(yaml.safe_dump(study, allow_unicode=True, sort_keys=False), encoding="utf-8")
    return cli("solve", path, *options)


def solved(cli, folder, study):
    status, out, err = run_study(cli, folder, study, "--json")
    assert status == 0, err
    return json.loads(out)


def refusal(cli, folder, study):
    status, _, err = run_study(cli, folder, study)
    assert status == 2
    return " ".join(err.split())


def opensees_oscillator(ops, structure, motion):
    """Gives the node to watch."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", structure.mass[0, 0])
    ops.fix(1, 1)
    _material(ops, 1, structure.springs[0], structure.dashpots[0])
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    _shake(ops, motion)
    return 2


def opensees_pier(ops, pier, motion):
    """As a plane frame of nodes and stiff bars, so it shares no mass matrix with ours."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    footing_inertia = pier.footing_mass * (pier.footing_width**2 + pier.footing_depth**2) / 12
    nodes = [  # level, mass and rotary inertia
        (-pier.footing_depth, 0, 0),
        (-pier.footing_depth, 0, 0),
        (-pier.footing_depth / 2, pier.footing_mass, footing_inertia),
        (0, 0, 0),
        (0, 0, 0),
        (pier.height / 2, pier.column_mass, pier.column_mass * pier.height**2 / 12),
        (pier.height + pier.cap_depth / 2, pier.cap_mass, 0),
        (pier.lever, 0, 0),
        (pier.lever, pier.deck_mass, 0),
    ]
    for tag, (level, mass, inertia) in enumerate(nodes):
        ops.node(tag, 0.0, float(level), "-mass", float(mass), 0.0, float(inertia))
        ops.fix(tag, int(tag == 0), 1, int(tag in (0, 8)))
    ops.geomTransf("Linear", 1)
    for lower in (1, 2, 4, 5, 6):
        ops.element("elasticBeamColumn", lower, lower, lower + 1, 1.0, 10 * RIGID, 1.0, 1)
    structure = structure_of(pier)
    for tag, spring in enumerate(structure.springs):
        _material(ops, tag + 1, spring, structure.dashpots[tag])
    ops.uniaxialMaterial("Elastic", 5, RIGID)
    ops.element("zeroLength", 11, 0, 1, "-mat", 1, 2, "-dir", 1, 3)
    ops.element("zeroLength", 12, 3, 4, "-mat", 5, 3, "-dir", 1, 3)
    ops.element("zeroLength", 13, 7, 8, "-mat", 4, "-dir", 1)
    _shake(ops, motion)
    return 8


def opensees_history(ops, node, motion):
    history = [0.0]
    for _ in motion.acceleration[1:]:
        assert ops.analyze(1, motion.time_step) == 0
        history.append(ops.nodeDisp(node, 1))
    return np.array(history)


def _material(ops, tag, spring, dashpot):
    if isinstance(spring, Takeda):
        yielding, ultimate = np.array(spring.yielding), np.array(spring.ultimate)
        far = yielding + 10 * (ultimate - yielding)  # the last slope goes on
        side = [*yielding[::-1], *far[::-1]]
        rules = [1.0, 1.0, 0.0, 0.0, spring.exponent]  # no pinching and no damage
        ops.uniaxialMaterial("Hysteretic", 100 + tag, *side, *(-value for value in side), *rules)
    elif np.isinf(spring.yield_force):
        ops.uniaxialMaterial("Elastic", tag, spring.stiffness, float(dashpot))
        return
    else:
        law = spring.yield_force, spring.stiffness, spring.hardening
        ops.uniaxialMaterial("Steel01", 100 + tag, *law)
    ops.uniaxialMaterial("Elastic", 200 + tag, 0.0, float(dashpot))
    ops.uniaxialMaterial("Parallel", tag, 100 + tag, 200 + tag)


def _shake(ops, motion):
    ops.timeSeries("Path", 1, "-dt", motion.time_step, "-values", *motion.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
