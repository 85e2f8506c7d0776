"""Every solver, by the name that a study gives. Its module is loaded only when it is used."""

from importlib import import_module
from typing import Any

from spansage.solvers.contract import Solver

SOLVERS = {
    "grillage": "structure.grillage.solver",
    "modes": "structure.modes.solver",
    "modal_extraction": "structure.modal_extraction.solver",
    "identification": "structure.identification.solver",
    "safety": "reliability.safety.solver",
    "ageing": "reliability.ageing.solver",
    "strengthening": "reliability.strengthening.solver",
    "markov": "planning.markov.solver",
    "hazard": "planning.hazard.solver",
    "corrosion": "planning.corrosion.solver",
    "fault_tree": "planning.fault_tree.solver",
    "inspection_interval": "planning.inspection_interval.solver",
    "programme": "planning.programme.solver",
    "ground_motion": "earthquake.ground_motion.solver",
    "pier_response": "earthquake.pier_response.solver",
    "seismic": "earthquake.seismic.solver",
    "retrofit": "earthquake.retrofit.solver",
}


def load_solver(name: str) -> Solver[Any]:
    """Import and return the solver of this name."""
    return import_module(f"spansage.solvers.{SOLVERS[name]}").SOLVER
