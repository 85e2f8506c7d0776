"""A place for the libraries' caches, where the user has no home folder to hold them."""

import atexit
import os
import shutil
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

_SETTINGS = {"NUMBA_CACHE_DIR": "numba", "MPLCONFIGDIR": "matplotlib"}


def redirect_caches() -> None:
    """Send the caches to the temporary folder if need be. A user's own setting is kept."""
    unset = [name for name in _SETTINGS if not os.environ.get(name)]
    if not unset or _has_cache_folder():
        return
    with suppress(OSError):  # much can still be done with no cache at all
        folder = _private_folder()
        os.environ.update({name: str(folder / _SETTINGS[name]) for name in unset})
        if numba := sys.modules.get("numba"):
            numba.config.reload_config()


def _has_cache_folder() -> bool:
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute()
        nearest = next(path for path in (folder, *folder.parents) if path.exists())
    except (OSError, RuntimeError, StopIteration):
        return False
    return nearest.is_dir() and os.access(nearest, os.W_OK)


def _private_folder() -> Path:
    """Return a folder that only this user can write to, since numba runs code from its cache."""
    if hasattr(os, "geteuid"):
        folder = Path(tempfile.gettempdir(), f"spansage-cache-{os.geteuid()}")
        with suppress(OSError):
            folder.mkdir(mode=0o700, exist_ok=True)
            found = folder.lstat()
            is_private = found.st_uid == os.geteuid() and stat.S_IMODE(found.st_mode) == 0o700
            if is_private and stat.S_ISDIR(found.st_mode):
                return folder
    folder = Path(tempfile.mkdtemp(prefix="spansage-cache-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
