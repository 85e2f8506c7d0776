"""A machine with only Python, an account with no home, and a checkout that has moved."""

import os
import shutil
import subprocess
import sys

import pytest

import support
from support import ROOT
from support.browser import chromium

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs bash and POSIX permissions")

CACHING = """
import spansage, kernel, matplotlib
print(kernel.one(), matplotlib.get_cachedir())
"""
KERNEL = "from numba import njit\n@njit(cache=True)\ndef one(): return 1\n"

# Like the real ones, this environment's programs hold the path at which they were made.
PRETEND_PYTHON = """#!/usr/bin/env bash
venv=${@: -1}
rm -rf "$venv" && mkdir -p "$venv/bin"
echo "command = python -m venv $venv" >"$venv/pyvenv.cfg"
echo "PATH=\\"$venv/bin:\\$PATH\\"" >"$venv/bin/activate"
for name in python pip spansage ruff mypy pytest; do
  printf '#!/bin/sh\\necho "%s"\\n' "$venv" >"$venv/bin/$name" && chmod +x "$venv/bin/$name"
done
"""


def without_library(name):
    raise RuntimeError("Failed to import openseespy on Linux.")


@pytest.mark.parametrize(("ci", "end"), [("", pytest.skip), ("true", pytest.fail)])
@pytest.mark.parametrize(
    ("need", "reason"),
    [
        (support.opensees, "libblas3"),
        (lambda: chromium().__enter__(), "Chromium is not installed"),
        (lambda: support.shared("absent.csv"), "shared/absent.csv"),
    ],
)
def test_what_is_missing_skips_a_test_but_fails_it_under_ci(monkeypatch, ci, end, need, reason):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(support, "import_module", without_library)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match=reason) as caught:
        need()
    assert caught.type is end.Exception


@posix_only
@pytest.mark.parametrize("is_taken", [False, True])
def test_caches_need_neither_a_home_nor_a_writable_install(tmp_path, is_taken):
    (tmp_path / "kernel.py").write_text(KERNEL, encoding="utf-8")
    for name in ("__pycache__", "home"):
        (tmp_path / name).touch()  # a file in a folder's place stops even root
    usual = tmp_path / f"spansage-cache-{os.geteuid()}"
    if is_taken:
        usual.mkdir()
        usual.chmod(0o777)
    env = {"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path)}
    command = [sys.executable, "-c", CACHING]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.stdout.startswith(f"1 {tmp_path / 'spansage-cache-'}"), done.stderr
    assert bool(list(usual.rglob("*.nbi"))) != is_taken


@posix_only
@pytest.mark.parametrize("script", ["run", "check"])
@pytest.mark.parametrize("carry", [shutil.move, shutil.copytree])
def test_a_moved_or_copied_checkout_runs_its_own_code(tmp_path, script, carry):
    old, new, python = tmp_path / "old", tmp_path / "橋 new", tmp_path / "python"
    (old / ".ci").mkdir(parents=True)
    for name in ("run", "check", ".ci/venv.sh", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, old / name)
    python.write_text(PRETEND_PYTHON, encoding="utf-8")
    python.chmod(0o755)

    def environments_used(folder):
        env = os.environ | {"PYTHON": str(python)}
        said = subprocess.check_output(["bash", folder / script], env=env, encoding="utf-8")
        return set(said.splitlines())

    assert environments_used(old) == {str(old / ".venv")}
    carry(old, new)
    assert environments_used(new) == {str(new / ".venv")}
    python.unlink()  # the environment is not made a third time
    assert environments_used(new) == {str(new / ".venv")}
