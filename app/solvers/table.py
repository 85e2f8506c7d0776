"""Every solver, by the name that a study gives. Its module is loaded only when it is used."""

from importlib import import_module
from typing import Any

from spansage.solvers.contract import Solver

SOLVERS = {
    "grillage": "structure.grillage",
    "modes": "structure.modes",
    "modal_extraction": "structure.modal_extraction",
    "identification": "structure.identification",
    "safety": "reliability.safety",
    "ageing": "reliability.ageing",
    "strengthening": "reliability.strengthening",
    "markov": "planning.markov",
    "hazard": "planning.hazard",
    "corrosion": "planning.corrosion",
    "fault_tree": "planning.fault_tree",
    "inspection_interval": "planning.inspection_interval",
    "ground_motion": "earthquake.ground_motion",
    "pier_response": "earthquake.pier_response",
    "seismic": "earthquake.seismic",
    "retrofit": "earthquake.retrofit",
}


def load_solver(name: str) -> Solver[Any]:
    return import_module(f"spansage.solvers.{SOLVERS[name]}").SOLVER
