import io

import pytest
import typer

from spansage.cli.main import build_app


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("diagnose --lang ja", "入力データのファイルを1つ指定してください"),
        ("--lang ja diagnose", "入力データのファイルを1つ指定してください"),
        ("elicit --lang=ja pairs a b --out x.txt", "x.txt: --out の拡張子は .xlsx"),
        ("serve --key k --lang ja", "--certificate も必要です"),
        ("check --lang ja", "引数 KB を指定してください"),
        ("elicit pairs a b --lang ja", "オプション --out を指定してください"),
        ("solve --jso --lang ja", "オプション --jso はありません。--json"),
        ("solve --seed x --lang ja", "オプション --seed"),
        ("users role a b --lang ja", "指定できる値：inspector、author"),
        ("cycle --as-of x --lang ja", "2024-06-30 の形式"),
        ("solve --json=1 --lang ja", "不要な値"),
        ("check a b --lang ja", "引数の数"),
        ("diagnos --lang ja", "コマンドを指定してください：approve"),
        ("users --lang ja", "コマンドを指定してください：add"),
    ],
)
def test_a_refusal_is_in_japanese_wherever_the_flag_is(cli, arguments, expected):
    status, out, err = cli(*arguments.split())
    assert (status, out) == (2, "")
    assert expected in err


def test_an_option_does_not_take_the_flag_as_its_value(cli):
    status, _, err = cli("--lang", "ja", "solve", "--example")
    assert status == 2
    assert "オプション --example に必要な値がない" in err


def test_success_and_help_exit_with_zero_in_japanese(cli, tmp_path):
    status, out, _ = cli("--lang", "ja", "new", tmp_path / "rules")
    assert status == 0
    assert "作成しました" in out
    assert cli("solve", "--help", "--lang", "ja").status == 0


def test_every_command_takes_the_flag():
    def lacking(command):
        if below := getattr(command, "commands", None):
            return [name for each in below.values() for name in lacking(each)]
        return [] if any("--lang" in p.opts for p in command.params) else [command.name]

    assert lacking(typer.main.get_command(build_app())) == []


def test_a_piped_answer_is_refused_under_its_japanese_label(cli, rc_bridge, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"shear_width = abc\n")))
    status, _, err = cli("consult", "--db", tmp_path / "a.db", "--lang", "ja")
    assert status == 2
    assert f"標準入力:1: 「{rc_bridge.label('shear_width').ja}」" in err
