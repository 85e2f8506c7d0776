import json
import os
import subprocess
import sys

import pytest

from spansage.library import example_path
from support import shared
from support.small_kb import small_text

NAKAI = example_path("nakai")
ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)


def test_the_acceptance_case(cli):
    outcome = cli(
        "diagnose", shared("acceptance/case.yaml"), "--kb", shared("acceptance/mini"), "--json"
    )
    expected = json.loads(shared("acceptance/case.expected.json").read_text())
    result = json.loads(outcome.out)
    assert result["id"] == expected["id"]
    for key, value in expected["goals"]["flexural_cracking"].items():
        tolerance = 0.005 if key == "score" else 0.00005
        assert result["goals"]["flexural_cracking"][key] == pytest.approx(value, abs=tolerance)


def test_the_verdict_comes_first_and_the_notice_last(cli):
    out = cli("diagnose", NAKAI).out
    landmarks = ["Class III or worse", "Reasons", "█", "Advice", "model-written", "not replace"]
    assert sorted(landmarks, key=out.index) == landmarks


def test_explanation_in_japanese(cli):
    out = cli("diagnose", NAKAI, "--explain", "flexural_cracking", "--lang", "ja").out
    assert "合致度 0.80" in out
    assert "曲げひびわれの最大幅：0.3 mm" in out


def test_a_case_as_saved_on_japanese_windows_gives_the_same_result(cli, tmp_path):
    text = NAKAI.read_text("utf-8").replace("0.3 mm", "０．３ｍｍ").replace("few", "少ない")
    (tmp_path / "case.yaml").write_bytes(text.replace("\n", "\r\n").encode("cp932"))
    assert cli("diagnose", tmp_path / "case.yaml", "--json") == cli("diagnose", NAKAI, "--json")


@pytest.mark.parametrize("name", ["00120", "1.10", "[bold]x[/] \\e[2J"])
def test_the_id_stays_as_typed(cli, tmp_path, name):
    is_text = name.startswith("[")
    (tmp_path / "case.yaml").write_text(f'id: "{name}"' if is_text else f"id: {name}")
    assert cli("diagnose", tmp_path / "case.yaml").out.startswith(name.replace("\\e", " ") + "\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"facts:\n  shear_widht: 1", ':2: unknown fact "shear_widht"; did you mean "shear_width"'),
        (b"facts:\n  shear_width: 80", ':2: shear_width: "80" is outside the range 0 to 50 mm'),
        (b"facts:\n  shear_width: 3 kg", ':2: shear_width: the unit "kg" cannot be converted'),
        (b"facts:\n  traffic: hevy", 'did you mean "heavy"'),
        (b"facts:\n  age: 1\n  age: 2", ':3: the key "age" is repeated'),
        (ALIAS_BOMB.encode(), "once every alias is expanded"),
        (b"id: a\nfacts: \xff\xfa\xfb", ":2: the encoding is broken"),
        (b"format: 9\nnovelty: 1", ":1: this case has format 9"),
        (b"", "it is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_a_clear_message_and_status_2(cli, tmp_path, content, message):
    (tmp_path / "case.yaml").write_bytes(content)
    outcome = cli("diagnose", tmp_path / "case.yaml")
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_goal_cycle_is_bad_input(cli, tmp_path):
    cyclic = small_text(("  cracking:\n", "  cracking:\n    from: {durability: {}}\n"))
    (tmp_path / "kb.yaml").write_text(cyclic)
    outcome = cli("diagnose", NAKAI, "--kb", tmp_path)
    assert outcome.status == 2
    assert "cycle: cracking -> durability -> cracking" in outcome.err


def test_runs_agree_and_load_nothing_heavy():
    def run(hash_seed):
        command = [
            sys.executable,
            "-X",
            "importtime",
            "-m",
            "spansage",
            "diagnose",
            NAKAI,
            "--json",
        ]
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        return subprocess.run(command, capture_output=True, check=True, env=environment)

    first, second = run("1"), run("2")
    assert first.stdout == second.stdout
    loaded = {line.split("|")[-1].strip() for line in first.stderr.decode().splitlines()}
    assert "experta" in loaded
    heavy = {"torch", "fastapi", "uvicorn", "polars", "matplotlib", "numba", "scipy", "pint"}
    assert not loaded & heavy
