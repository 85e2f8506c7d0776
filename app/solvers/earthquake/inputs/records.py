"""Strong-motion records as JMA, K-NET and PEER distribute them, told apart by their content."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.engine.errors import InputError, Place, quote
from spansage.engine.reading.decoding import decode, detect_encoding, read_bytes
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.units import conversion_factor
from spansage.numerics.arrays import Array
from spansage.numerics.units import GAL

LARGEST_FILE = 64 * 2**20
_OPENING_BYTES = 4096
_HEADER_LINES = 40
_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE](?:-\d+|\+?0*\d{1,2}))?"  # never overflows
_CUT_SHORT = "the record is truncated, so fetch it again"


@dataclass(frozen=True)
class Record:
    """Each component is in m/s². A file of one component may leave it unnamed."""

    layout: str
    station: str
    time_step: float
    components: Mapping[str, Array]


@dataclass(frozen=True)
class _Lines:
    """The lines of a file that are not blank, each with its number."""

    file: str
    lines: list[tuple[int, str]]

    def header(self, pattern: str, name: str) -> tuple[int, re.Match[str]]:
        """The position of the first header line that matches, and the match."""
        for position, (_, line) in enumerate(self.lines[:_HEADER_LINES]):
            if match := re.search(pattern, line, re.IGNORECASE):
                return position, match
        raise InputError(f"the header has no readable {name}; is it truncated?", Place(self.file))

    def optional(self, pattern: str) -> str:
        matches = (re.search(pattern, line) for _, line in self.lines[:_HEADER_LINES])
        return next((match[1] for match in matches if match), "")

    def positive(self, pattern: str, name: str, group: int = 1) -> float:
        position, match = self.header(pattern, name)
        if (value := float(match[group])) <= 0:
            raise self.error(f"the {name} must be above zero", position)
        return value

    def unit(self, pattern: str) -> float:
        """The size of the header's unit in m/s²."""
        position, match = self.header(pattern, "unit")
        try:
            return acceleration_factor(match[1])
        except ValueError as error:
            raise self.error(str(error), position) from None

    def numbers(self, position: int, separator: str) -> list[float]:
        cells = [cell for cell in re.split(separator, self.lines[position][1]) if cell.strip()]
        for cell in cells:
            if not re.fullmatch(_NUMBER, cell.strip().replace(",", ".")):
                remedy = f"; {_CUT_SHORT}" if position == len(self.lines) - 1 else ""
                raise self.error(f"{quote(cell)} is not a number{remedy}", position)
        return [float(cell.replace(",", ".")) for cell in cells]

    def samples(self, first: int, count: int) -> Array:
        """The `count` numbers from a line on. Fixed columns may leave no space before a minus."""
        lines = range(first, len(self.lines))
        values = [value for line in lines for value in self.numbers(line, r"\s+|(?<=\d)(?=-)")]
        if len(values) != count:
            remedy = _CUT_SHORT if len(values) < count else "keep one record to a file"
            found = f"the header promises {count:,} samples, but there are {len(values):,}"
            raise self.error(f"{found}; {remedy}", -1)
        return np.array(values)

    def error(self, message: str, position: int) -> InputError:
        return InputError(message, Place(self.file, self.lines[position][0]))


def acceleration_factor(unit: str) -> float:
    """What turns `unit` into m/s², however records spell it. Raises ValueError."""
    spelling = re.sub(r"sec", "s", normalise(unit).casefold()).replace("/s/s", "/s^2")
    try:
        return conversion_factor(spelling, "m/s^2")
    except ValueError:
        known = "gal, g, m/s2 or cm/s2"
        raise ValueError(f"{quote(unit)} is not a known unit of acceleration ({known})") from None


def read_record(path: Path) -> Record | None:
    """None for a file in none of the three layouts."""
    data = read_bytes(path, LARGEST_FILE)
    opening = data[:_OPENING_BYTES]
    opening_text = normalise(opening.decode(detect_encoding(opening), "ignore"))
    readers = {r"SAMPLING\s+RATE\s*=": _jma, r"Scale\s+Factor": _knet, r"NPTS\s*[=,]": _peer}
    for mark, reader in readers.items():
        if re.search(mark, opening_text, re.IGNORECASE):
            text = decode(data, str(path)).replace('"', "")
            lines = enumerate(map(normalise, text.split("\n")), start=1)
            return reader(_Lines(str(path), [(n, line) for n, line in lines if line.strip(",;")]))
    return None


def _jma(file: _Lines) -> Record:
    rate = file.positive(rf"SAMPLING\s+RATE\s*=\s*({_NUMBER})\s*Hz", "sampling rate")
    factor = file.unit(r"UNIT\s*=\s*([^(,;\t]+)")
    names_at, names = file.header(r"^(?:NS|EW|UD)\s*([,;\t])", "line of NS, EW and UD")
    columns = [name.strip() for name in names.string.split(names[1]) if name.strip()]
    rows = [file.numbers(line, names[1]) for line in range(names_at + 1, len(file.lines))]
    for position, row in enumerate(rows, start=names_at + 1):
        if len(row) != len(columns):
            remedy = f"; {_CUT_SHORT}" if row is rows[-1] else ""
            raise file.error(f"expected {len(columns)} values, found {len(row)}{remedy}", position)
    # The header gives no length, but JMA's records last a whole number of seconds.
    if not rows or not math.isclose(len(rows) / rate, round(len(rows) / rate)):
        raise file.error(
            f"it stops partway through a second, at {len(rows) / rate:g} s; {_CUT_SHORT} "
            "(to use part of a record, give start and end in the study)",
            -1,
        )
    station = " ".join(file.optional(r"SITE\s+CODE\s*=([^,;\t]*)").split())
    return Record(
        "JMA", station, 1 / rate, dict(zip(columns, np.array(rows).T * factor, strict=True))
    )


def _knet(file: _Lines) -> Record:
    rate = file.positive(rf"Sampling\s+Freq\(Hz\)\s*({_NUMBER})", "sampling frequency")
    duration = file.positive(rf"Duration\s+Time\(s\)\s*({_NUMBER})", "duration")
    scale = rf"Scale\s+Factor\s*({_NUMBER})\s*\(.*\)\s*/\s*({_NUMBER})"
    factor = file.positive(scale, "scale factor") / file.positive(scale, "scale factor", 2)
    factor *= file.unit(r"Scale\s+Factor.*\((.*)\)")
    counts = file.samples(file.header(r"^Memo", "Memo line")[0] + 1, max(1, round(rate * duration)))
    acceleration = (counts - counts.mean()) * factor  # the counts carry the sensor's offset
    peak_at, stated = file.header(rf"Max\.\s*Acc\.\s*\(gal\)\s*({_NUMBER})", "peak")
    peak = np.abs(acceleration).max() / GAL
    if not math.isclose(peak, float(stated[1]), rel_tol=0.02, abs_tol=0.01):
        mismatch = f"the header's peak is {stated[1]} gal, but the samples give {peak:.4g} gal"
        raise file.error(f"{mismatch}; the file is damaged or truncated", peak_at)
    direction = file.header(r"^Dir\.\s*(\S+)", "direction")[1][1].replace("-", "")
    station = file.optional(r"Station\s+Code\s*(\S*)")
    return Record("K-NET", station, 1 / rate, {direction: acceleration})


def _peer(file: _Lines) -> Record:
    """The newer header reads "NPTS= 5372, DT= .01 SEC", and the older "4096 0.01 NPTS, DT"."""
    factor = file.unit(r"UNITS\s+OF\s+([^\s,.]+)")
    sizes = rf"^(?:NPTS\s*=\s*)?(\d+)[\s,]+(?:DT\s*=\s*)?({_NUMBER})"
    sizes_at = file.header("NPTS", "NPTS")[0]
    line = _Lines(file.file, file.lines[sizes_at : sizes_at + 1])
    count, step = line.positive(sizes, "NPTS and DT"), line.positive(sizes, "NPTS and DT", 2)
    station = file.lines[sizes_at - 2][1] if sizes_at >= 2 else ""
    return Record("PEER", station, step, {"": file.samples(sizes_at + 1, int(count)) * factor})
