"""What programs may rely on. A release may add to public_surface.json, and never take from it."""

import inspect
import json
from dataclasses import fields, is_dataclass
from pathlib import Path
from pkgutil import resolve_name

import typer

import spansage
from spansage.cli.main import build_app
from spansage.engine.errors import Fault, Place
from spansage.engine.explanation import results
from spansage.engine.text import Text
from spansage.library import example_path, shipped_kbs
from spansage.solvers.contract import Outcome
from spansage.solvers.registry import SOLVERS, load_solver
from spansage.web.state import AppState
from support.browser import client_of

PROMISED = json.loads(Path(__file__).with_name("public_surface.json").read_text("utf-8"))

RESULT_CLASSES = [
    *(entry for entry in vars(results).values() if is_dataclass(entry) and entry is not Text),
    *(spansage.Solution, Outcome, Fault, Place, Text),
]


def library():
    for name in spansage.__all__:
        entry = getattr(spansage, name)
        if inspect.isfunction(entry):
            for position, argument in enumerate(inspect.signature(entry).parameters.values()):
                where = "keyword" if argument.kind is argument.KEYWORD_ONLY else position
                default = "required" if argument.default is argument.empty else argument.default
                yield f"{name}({argument.name}: {where}, {default})"
        else:
            yield name
    yield from (f"Diagnosis.{field.name}" for field in fields(spansage.Diagnosis))


def attributes(result_class):
    names = {*dir(result_class), *(field.name for field in fields(result_class))}
    return [name for name in names if not name.startswith("_")]


def commands(command, name):
    yield name
    for parameter in command.params:
        yield from (f"{name} {flag}" for flag in parameter.opts)
    for word, below in getattr(command, "commands", {}).items():
        yield from commands(below, f"{name} {word}")


def surface(openapi):
    result = spansage.diagnose(example_path("graded")).to_dict()
    parts = {"": result, "verdict.": result["verdict"], "goal.": result["goals"]["serviceability"]}
    return {
        "library": list(library()),
        "commands": list(commands(typer.main.get_command(build_app()), "spansage")),
        "routes": [f"{verb} {path}" for path, verbs in openapi["paths"].items() for verb in verbs],
        "result": [prefix + key for prefix, part in parts.items() for key in part],
        "studies": [f"{s}.{key}" for s in SOLVERS for key in load_solver(s).study.model_fields],
        "knowledge bases": shipped_kbs(),
        "solver imports": [name for name in PROMISED["solver imports"] if resolve_name(name)],
        "attributes": [f"{c.__name__}.{name}" for c in RESULT_CLASSES for name in attributes(c)],
    }


def test_the_public_surface_is_what_has_been_promised(tmp_path):
    with client_of(AppState(tmp_path / "test.db")) as client:
        offered = surface(client.get("/openapi.json").json())
    for kind, names in offered.items():
        assert not set(PROMISED[kind]) - set(names), f"{kind}: these must keep working"
        assert not set(names) - set(PROMISED[kind]), f"{kind}: add these to public_surface.json"
