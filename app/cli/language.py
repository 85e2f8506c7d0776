"""The language of the command line: finding --lang, and usage errors in Japanese."""

from typing import Any

from pydantic import ValidationError

from spansage.engine.reading.models import validation_text
from spansage.engine.text import Language


def with_language_moved(arguments: list[str], app: Any) -> tuple[Language, list[str]]:
    """Return the language, and the arguments with --lang moved to just after the command."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    words, flags, others = iter(arguments[:end]), [], []
    for word in words:
        if word == "--lang" or word.startswith("--lang="):
            flags.append(word if "=" in word else f"--lang={next(words, '')}")
        else:
            others.append(word)
    at = 0
    while at < len(others) and others[at] in getattr(app, "commands", {}):
        app, at = app.commands[others[at]], at + 1
    others[at:at] = flags
    return "ja" if flags[-1:] == ["--lang=ja"] else "en", others + arguments[end:]


def usage_error_in_japanese(error: Any) -> str:
    """Describe one of typer's usage errors, and say where the help is."""
    command = error.ctx.command_path if getattr(error, "ctx", None) else "spansage"
    return f"{_cause(error)}\n使い方は {command} --help で確認できます。"


def _cause(error: Any) -> str:
    kind, parameter = type(error).__name__, getattr(error, "param", None)
    if parameter:
        is_option = parameter.param_type_name == "option"
        name = f"オプション {parameter.opts[0]}" if is_option else f"引数 {parameter.name.upper()}"
        if kind == "MissingParameter":
            return f"{name} を指定してください。"
        return f"{name} の値が正しくありません。{_wanted(parameter, error.__cause__)}"
    if kind == "NoSuchOption" and error.option_name != "--lang":
        similar = "、".join(error.possibilities or ())
        hint = similar and f"{similar} の誤りではありませんか？"
        return f"オプション {error.option_name} はありません。{hint}"
    if kind == "BadOptionUsage":
        return f"オプション {error.option_name} に必要な値がないか、不要な値が付いています。"
    if commands := getattr(getattr(error, "cmd", None), "commands", None):
        return f"次のいずれかのコマンドを指定してください：{'、'.join(commands)}"
    return "引数の数が正しくありません。空白を含む名前は引用符で囲んでください。"


def _wanted(parameter: Any, cause: BaseException | None) -> str:
    """Say which values the parameter takes, as far as this version of typer shows it."""
    described = getattr(parameter, "type_descriptor", None) or parameter.type
    if choices := getattr(described, "choices", None):
        return f"指定できる値：{'、'.join(map(str, choices))}"
    if parameter.metavar == "DATE":
        return "日付は 2024-06-30 の形式で入力してください"
    return validation_text(cause.errors()[0]).ja if isinstance(cause, ValidationError) else ""
