"""The one way to report bad input: every fault, each with its place, cause and remedy."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

MAX_NAMES_LISTED = 12
MAX_FAULTS_SHOWN = 100
MAX_FAULTS_COLLECTED = 200  # finding the nearest name for each of very many would take minutes
MAX_QUOTE_LENGTH = 60


@dataclass(frozen=True)
class Place:
    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Fault:
    message: str
    place: Place | None = None
    code: str = "invalid"

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that cannot be used. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: str | Iterable[Fault], place: Place | None = None) -> None:
        self.faults = (Fault(faults, place),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MAX_FAULTS_SHOWN]]
        if len(self.faults) > MAX_FAULTS_SHOWN:
            lines.append(f"and at least {len(self.faults) - MAX_FAULTS_SHOWN} more faults")
        return "\n".join(lines)


def raise_faults(faults: Iterable[Fault]) -> None:
    """Raise the faults, if there are any, in the order of their files and lines."""

    def position(fault: Fault) -> tuple[str, int]:
        return (fault.place.file, fault.place.line or 0) if fault.place else ("", 0)

    if ordered := sorted(dict.fromkeys(faults), key=position):
        raise InputError(ordered)


def quote(value: object) -> str:
    text = str(value)
    return f'"{text}"' if len(text) <= MAX_QUOTE_LENGTH else f'"{text[:MAX_QUOTE_LENGTH]}…"'


def nearest(name: str, known: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(name[:MAX_QUOTE_LENGTH], list(known), n=1)), None)


def suggest(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest one, and all if they are few."""
    names = list(known)
    listed = f" (known: {', '.join(names)})" if 0 < len(names) <= MAX_NAMES_LISTED else ""
    match = nearest(name, names)
    return f'{listed}; did you mean "{match}"?' if match else listed
