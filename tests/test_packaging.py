"""An installed Spansage works away from the checkout, on what is inside the package."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT, missing

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation"]
PACKAGED = ["app", "engine", "examples", "kb", "learning", "numerics"]


def run(*command, **options):
    return subprocess.run(
        command, check=True, capture_output=True, encoding="utf-8", **options
    ).stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    copy = tmp_path_factory.mktemp("repository")
    for folder in PACKAGED:
        shutil.copytree(ROOT / folder, copy / folder)
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, copy)
    return copy


def git_url(folder):
    if not shutil.which("git"):
        missing("git is not installed")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m."]):
        run("git", *arguments, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("route", ["wheel", "git URL"])
def test_an_install_diagnoses_its_own_example(repository, tmp_path, route):
    if route == "wheel":
        run(*PIP, "wheel", *OFFLINE, "-w", tmp_path, repository)
        (source,) = tmp_path.glob("*.whl")
    else:
        source = git_url(repository)
    site = tmp_path / "site"
    run(*PIP, "install", *OFFLINE, "--target", site, source)
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}

    assert {path.name.split("-")[0] for path in site.iterdir()} <= {"spansage", "bin"}
    assert str(site) in run(
        sys.executable, "-c", "import spansage.kb as k; print(k.__file__)", **away
    )
    run(sys.executable, "-m", "spansage", "examples", "mine", **away)
    printed = run(sys.executable, "-m", "spansage", "diagnose", "mine/nakai.yaml", "--json", **away)
    assert json.loads(printed)["class"] == "III"
