"""Optional dependencies: a missing one names the command that installs it."""

from importlib.util import find_spec

from spansage.engine.errors import InputError

_MODULES = {"learn": ("torch", "safetensors"), "cluster": ("dask", "distributed")}


def require_extra(extra: str) -> None:
    if not all(find_spec(module) for module in _MODULES[extra]):
        raise InputError(
            f'this needs the "{extra}" extra; in the Spansage folder, run: pip install ".[{extra}]"'
        )
