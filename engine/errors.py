"""The one way to report bad input: every fault, each with its place, cause and remedy."""

import errno
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches

from spansage.engine.text import Language, Text

MAX_NAMES_LISTED = 12
MAX_FAULTS_SHOWN = 100
MAX_FAULTS_COLLECTED = 200  # finding the nearest name for each of very many would take minutes
MAX_QUOTE_LENGTH = 60

_MORE_FAULTS = Text("and at least {count} more faults", "ほかに{count}件以上の誤りがあります")
_SYSTEM_ERRORS_JA = {
    errno.ENOENT: "ファイルまたはフォルダーが見つかりません",
    errno.EACCES: "アクセス権がないか、他のプログラムが使用中です",
    errno.EPERM: "この操作は許可されていません",
    errno.EEXIST: "同じ名前のものが既にあります",
    errno.EISDIR: "ファイルではなくフォルダーです",
    errno.ENOTDIR: "フォルダーではありません",
    errno.ENOSPC: "ディスクに空きがありません",
    errno.EFBIG: "ファイルが大きすぎます",
    errno.EROFS: "読み取り専用の場所です",
    errno.ENAMETOOLONG: "名前が長すぎます",
    errno.EADDRINUSE: "このアドレスは使用中です",
}


@dataclass(frozen=True)
class Place:
    """A file, and a line or row of it."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True, init=False)
class Fault:
    """One thing that is wrong. `message` is in English, and `text` in both languages."""

    message: str
    place: Place | None
    code: str
    text: Text = field(compare=False, repr=False)

    def __init__(self, message: Text, place: Place | None = None, code: str = "invalid") -> None:
        # Our own errors are always Text. Another program's solver may pass a plain string.
        text = message if isinstance(message, Text) else Text(message)
        vars(self).update(message=text["en"], place=place, code=code, text=text)

    def __str__(self) -> str:
        return self.describe("en")

    def describe(self, lang: Language) -> str:
        """Return the place and the message, in one language."""
        return f"{self.place}: {self.text[lang]}" if self.place else self.text[lang]


class InputError(ValueError):
    """Input that cannot be used. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: Text | Iterable[Fault], place: Place | None = None) -> None:
        self.faults = (Fault(faults, place),) if isinstance(faults, Text | str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return self.describe("en")

    def describe(self, lang: Language) -> str:
        """Return the faults in one language, one on each line."""
        lines = [fault.describe(lang) for fault in self.faults[:MAX_FAULTS_SHOWN]]
        if len(self.faults) > MAX_FAULTS_SHOWN:
            lines.append(_MORE_FAULTS.format(count=len(self.faults) - MAX_FAULTS_SHOWN)[lang])
        return "\n".join(lines)


def error_text(error: BaseException) -> Text:
    """Return what a caught error says, in both languages. Another library's words stay English."""
    if isinstance(error, InputError):
        return Text(error.describe("en"), error.describe("ja"))
    if error.args and isinstance(error.args[0], Text):
        return error.args[0]
    if isinstance(error, OSError):
        return Text(error.strerror or str(error), _SYSTEM_ERRORS_JA.get(error.errno or 0, ""))
    return Text(str(error), getattr(error, "ja", ""))  # a SolverError has its own Japanese


def raise_faults(faults: Iterable[Fault]) -> None:
    """Raise the faults, if there are any, in the order of their files and lines."""

    def position(fault: Fault) -> tuple[str, int]:
        return (fault.place.file, fault.place.line or 0) if fault.place else ("", 0)

    if ordered := sorted(dict.fromkeys(faults), key=position):
        raise InputError(ordered)


def quote(value: object) -> str:
    """Return a user's value in quotes, shortened if it is long."""
    text = str(value)
    return f'"{text}"' if len(text) <= MAX_QUOTE_LENGTH else f'"{text[:MAX_QUOTE_LENGTH]}…"'


def nearest(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that is most like `name`, if any is close."""
    return next(iter(get_close_matches(name[:MAX_QUOTE_LENGTH], list(known), n=1)), None)


def suggest(name: str, known: Iterable[str]) -> Text:
    """Return the end of a message about an unknown name: the nearest, and all if they are few."""
    names, hint = list(known), Text()
    if 0 < len(names) <= MAX_NAMES_LISTED:
        hint = Text(f" (known: {', '.join(names)})", f"（指定できる値：{'、'.join(names)}）")
    if match := nearest(name, names):
        hint += Text(f'; did you mean "{match}"?', f'。"{match}" の誤りではありませんか？')
    return hint
