"""Optional dependencies: a missing one names the command that installs it."""

from importlib.util import find_spec

from spansage.engine.errors import InputError
from spansage.engine.text import Text

_MODULES = {"learn": ("torch", "safetensors"), "cluster": ("dask", "distributed")}
_MISSING = Text(
    'this needs the "{extra}" extra. In the Spansage folder, run: pip install ".[{extra}]"\n'
    "or, from anywhere: pip install {packages}",
    '追加機能 "{extra}" が必要です。Spansage のフォルダーで次を実行してください：'
    'pip install ".[{extra}]"\nほかの場所からは：pip install {packages}',
)


def require_extra(extra: str) -> None:
    """Raise InputError, with the command that installs it, if an extra is not installed."""
    if all(find_spec(module) for module in _MODULES[extra]):
        return
    from importlib.metadata import requires

    # An install from a wheel or a git URL leaves no folder to install the extra from.
    needs = (line.partition(";") for line in requires("spansage") or ())
    packages = " ".join(f'"{package.strip()}"' for package, _, when in needs if extra in when)
    raise InputError(_MISSING.format(extra=extra, packages=packages))
