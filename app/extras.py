"""Optional dependencies: a missing one names the command that installs it."""

from importlib.util import find_spec

from spansage.engine.errors import InputError

_MODULES = {"learn": ("torch", "safetensors"), "cluster": ("dask", "distributed")}


def require_extra(extra: str) -> None:
    if all(find_spec(module) for module in _MODULES[extra]):
        return
    from importlib.metadata import requires

    # An install from a wheel or a git URL leaves no folder to install the extra from.
    needs = (line.partition(";") for line in requires("spansage") or ())
    packages = " ".join(f'"{package.strip()}"' for package, _, when in needs if extra in when)
    raise InputError(
        f'this needs the "{extra}" extra. In the Spansage folder, run: pip install ".[{extra}]"\n'
        f"or, from anywhere: pip install {packages}"
    )
