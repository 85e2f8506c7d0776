"""What the readers of strong-motion formats share: the record, and the lines of its file."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from spansage.engine.errors import InputError, Place, error_text, quote
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.units import conversion_factor
from spansage.engine.text import Text
from spansage.numerics.arrays import Array

_HEADER_LINES = 40
NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE](?:-\d+|\+?0*\d{1,2}))?"  # never overflows
TRUNCATED = Text(
    "; the record is truncated, so fetch it again",
    "。記録が途中で切れています。取得し直してください",
)
_ONE_RECORD = Text("; keep one record to a file", "。1つのファイルには記録を1つだけ入れてください")
_HEADER_ITEMS_JA = {
    **dict.fromkeys(["sampling rate", "sampling frequency", "frequency"], "サンプリング周波数"),
    **{"unit": "単位", "duration": "継続時間", "scale factor": "スケールファクター"},
    **{"peak": "最大加速度", "direction": "方向", "station": "観測点", "channel": "チャンネル"},
    **{"count": "データ数", "time step": "時間刻み", "NPTS": "NPTS", "NPTS and DT": "NPTS と DT"},
    **{"Memo line": "Memo の行", "line of column names": "列名の行"},
    "line of NS, EW and UD": "NS、EW、UD の行",
}


@dataclass(frozen=True)
class MotionRecord:
    """A strong-motion record in m/s². A file of one component may leave it unnamed."""

    layout: str
    station: str
    time_step: float
    components: Mapping[str, Array]
    vertical: Collection[str] = ()  # the components that the file says are vertical


@dataclass(frozen=True)
class RecordLines:
    """The lines of a file that are not blank, each with its number."""

    file: str
    lines: list[tuple[int, str]]

    def header(self, pattern: str, name: str) -> tuple[int, re.Match[str]]:
        """Return the position of the first header line that matches, and the match."""
        for position, (_, line) in enumerate(self.lines[:_HEADER_LINES]):
            if match := re.search(pattern, line, re.IGNORECASE):
                return position, match
        raise InputError(
            Text(
                f"the header has no readable {name}; is it truncated?",
                f"ヘッダーの「{_HEADER_ITEMS_JA[name]}」を読み取れません。"
                "ファイルが途中で切れていませんか？",
            ),
            Place(self.file),
        )

    def optional(self, pattern: str) -> str:
        """Return the first group of the header line that matches, or "" if none does."""
        matches = (re.search(pattern, line) for _, line in self.lines[:_HEADER_LINES])
        return next((match[1] for match in matches if match), "")

    def positive(self, pattern: str, name: str, group: int = 1) -> float:
        """Read a number from the header, which must be above zero."""
        position, match = self.header(pattern, name)
        if (value := float(match[group])) <= 0:
            raise self.error(
                Text(
                    f"the {name} must be above zero",
                    f"「{_HEADER_ITEMS_JA[name]}」には0より大きい値が必要です",
                ),
                position,
            )
        return value

    def unit(self, pattern: str) -> float:
        """Read the header's unit, and return its size in m/s²."""
        position, match = self.header(pattern, "unit")
        try:
            return acceleration_factor(match[1])
        except ValueError as error:
            raise self.error(error_text(error), position) from None

    def numbers(self, position: int, separator: str) -> list[float]:
        """Read the numbers of one line."""
        cells = [cell for cell in re.split(separator, self.lines[position][1]) if cell.strip()]
        for cell in cells:
            if not re.fullmatch(NUMBER, cell.strip().replace(",", ".")):
                remedy = TRUNCATED if position == len(self.lines) - 1 else Text()
                raise self.error(
                    Text(f"{quote(cell)} is not a number", f"{quote(cell)} は数値ではありません")
                    + remedy,
                    position,
                )
        return [float(cell.replace(",", ".")) for cell in cells]

    def samples(self, first: int, count: int) -> Array:
        """Read `count` numbers from a line on. Fixed columns may have no space before a minus."""
        lines = range(first, len(self.lines))
        values = [value for line in lines for value in self.numbers(line, r"\s+|(?<=\d)(?=-)")]
        self.check_count(len(values), count)
        return np.array(values)

    def check_count(self, found: int, promised: int) -> None:
        """Refuse a record whose samples do not number what its header says."""
        if found != promised:
            cause = Text(
                f"the header promises {promised:,} samples, but there are {found:,}",
                f"ヘッダーのデータ数は{promised:,}個ですが、実際は{found:,}個です",
            )
            raise self.error(cause + (TRUNCATED if found < promised else _ONE_RECORD), -1)

    def error(self, message: Text, position: int) -> InputError:
        """Return an error that names the line at `position`."""
        return InputError(message, Place(self.file, self.lines[position][0]))


def acceleration_factor(unit: str) -> float:
    """Return the size of `unit` in m/s², however records spell it. Raises ValueError."""
    spelling = re.sub(r"sec", "s", normalise(unit).casefold()).replace("/s/s", "/s^2")
    try:
        return conversion_factor(spelling, "m/s^2")
    except ValueError:
        known = "gal, g, m/s2 or cm/s2"
        raise ValueError(
            Text(
                f"{quote(unit)} is not a known unit of acceleration ({known})",
                f"{quote(unit)} は加速度の単位（gal、g、m/s2、cm/s2）ではありません",
            )
        ) from None
