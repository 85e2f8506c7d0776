"""Strong-motion records as JMA, NIED, PEER and CSMIP distribute them, told apart by content."""

import math
import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from spansage.engine.errors import quote
from spansage.engine.reading.decoding import decode, detect_encoding, read_bytes
from spansage.engine.reading.numbers import normalise
from spansage.numerics.arrays import Array
from spansage.numerics.units import GAL
from spansage.solvers.earthquake.ground_motion.directions import (
    KIKNET_CHANNELS,
    is_vertical,
    split_sensor,
)
from spansage.solvers.earthquake.ground_motion.record_text import (
    CUT_SHORT,
    NUMBER,
    Lines,
    Record,
)

MAX_FILE_BYTES = 64 * 2**20
FORMATS = (
    "JMA CSV, K-NET and KiK-net (ASCII or CSV), PEER AT2, CSMIP V2, "
    "and a plain table of time and acceleration"
)
_OPENING_BYTES = 8192
_CSMIP_START = r"^Corrected\s+accelerogram"
_CSMIP_VERTICAL = ("500", "600")  # its codes for up and down, in place of an azimuth


def opening_of(path: Path) -> str:
    """Return the start of a file as text, whatever its encoding."""
    opening = read_bytes(path, MAX_FILE_BYTES)[:_OPENING_BYTES]
    return normalise(opening.decode(detect_encoding(opening), "ignore"))


def read_record(path: Path) -> Record | None:
    """Read a record in one of the named formats. Return None for any other file."""
    opening = opening_of(path)
    readers = {
        r"SAMPLING\s+RATE\s*=": _jma,
        r"Scale\s+Factor": _knet,
        r"#\s*(K-NET|KiK-net)\s+CSV|#\s*SamplingFrequency\(Hz\)": _nied_csv,
        r"NPTS\s*[=,]": _peer,
        rf"{_CSMIP_START}|points\s+of\s+accel\s+data": _csmip,
    }
    for mark, reader in readers.items():
        if re.search(mark, opening, re.IGNORECASE):
            text = decode(read_bytes(path, MAX_FILE_BYTES), str(path)).replace('"', "")
            lines = enumerate(map(normalise, text.split("\n")), start=1)
            return reader(Lines(str(path), [(n, line) for n, line in lines if line.strip(",;")]))
    return None


def _jma(file: Lines) -> Record:
    rate = file.positive(rf"SAMPLING\s+RATE\s*=\s*({NUMBER})\s*Hz", "sampling rate")
    factor = file.unit(r"UNIT\s*=\s*([^(,;\t]+)")
    names_at, names = file.header(r"^(?:N-?S|E-?W|U-?D)\s*([,;\t])", "line of NS, EW and UD")
    columns = [name.strip() for name in names.string.split(names[1]) if name.strip()]
    rows = [file.numbers(line, names[1]) for line in range(names_at + 1, len(file.lines))]
    for position, row in enumerate(rows, start=names_at + 1):
        if len(row) != len(columns):
            remedy = f"; {CUT_SHORT}" if row is rows[-1] else ""
            raise file.error(f"expected {len(columns)} values, found {len(row)}{remedy}", position)
    # The header gives no length, but JMA's records last a whole number of seconds.
    if not rows or not math.isclose(len(rows) / rate, round(len(rows) / rate)):
        raise file.error(
            f"it stops partway through a second, at {len(rows) / rate:g} s; {CUT_SHORT} "
            "(to use part of a record, give start and end in the study)",
            -1,
        )
    station = " ".join(file.optional(r"SITE\s+CODE\s*=([^,;\t]*)").split())
    components = dict(zip(columns, np.array(rows).T * factor, strict=True))
    return Record("JMA", station, 1 / rate, components, list(filter(is_vertical, columns)))


def _knet(file: Lines) -> Record:
    rate = file.positive(rf"Sampling\s+Freq\(Hz\)\s*({NUMBER})", "sampling frequency")
    duration = file.positive(rf"Duration\s+Time\(s\)\s*({NUMBER})", "duration")
    scale = rf"Scale\s+Factor\s*({NUMBER})\s*\(.*\)\s*/\s*({NUMBER})"
    factor = file.positive(scale, "scale factor") / file.positive(scale, "scale factor", 2)
    factor *= file.unit(r"Scale\s+Factor.*\((.*)\)")
    counts = file.samples(file.header(r"^Memo", "Memo line")[0] + 1, max(1, round(rate * duration)))
    acceleration = (counts - counts.mean()) * factor  # the counts carry the sensor's offset
    peak_at, stated = file.header(rf"Max\.\s*Acc\.\s*\(gal\)\s*({NUMBER})", "peak")
    peak = np.abs(acceleration).max() / GAL
    if not math.isclose(peak, float(stated[1]), rel_tol=0.02, abs_tol=0.01):
        mismatch = f"the header's peak is {stated[1]} gal, but the samples give {peak:.4g} gal"
        raise file.error(f"{mismatch}; the file is damaged or truncated", peak_at)
    direction = _nied_direction(file.header(r"^Dir\.\s*(\S+)", "direction")[1][1])
    return _nied_record(file.optional(r"Station\s+Code\s*(\S*)"), rate, {direction: acceleration})


def _nied_direction(label: str) -> str:
    plain = re.sub(r"[-\s]", "", label).upper()
    return KIKNET_CHANNELS.get(plain, plain)


def _nied_record(station: str, rate: float, components: dict[str, Array]) -> Record:
    layout = "KiK-net" if any(split_sensor(name)[1] for name in components) else "K-NET"
    return Record(layout, station, 1 / rate, components, list(filter(is_vertical, components)))


def _nied_csv(file: Lines) -> Record:
    """Read NIED's CSV, in whose header each value is on the line below its name."""
    names_at, names = file.header(r"^#\s*Time\s*([,;\t])\s*RelativeTime", "line of column names")
    separator = names[1]

    def below(pattern: str, name: str) -> Lines:
        position = min(file.header(rf"^#\s*{pattern}", name)[0] + 1, names_at)
        return Lines(file.file, [(file.lines[position][0], file.lines[position][1].lstrip("# "))])

    rate = below("SamplingFrequency", "sampling frequency").positive(f"^({NUMBER})", "frequency")
    duration = below("DurationTime", "duration").positive(f"^({NUMBER})", "duration")
    columns = _nied_columns(file, names_at, separator)
    # Only the accelerations are read: Excel rewrites the clock times in the first column.
    cut = [(n, line.split(separator, 2)[-1]) for n, line in file.lines[names_at + 1 :]]
    body = Lines(file.file, cut)
    file.check_count(len(cut), max(1, round(rate * duration)))
    rows = [body.numbers(position, separator) for position in range(len(cut))]
    for position, row in enumerate(rows):
        if len(row) != len(columns):
            raise body.error(f"expected {len(columns)} values, found {len(row)}", position)
    values = np.array(rows)
    values -= values.mean(axis=0)  # the sensors' offsets
    components = {name: values[:, n] * factor for n, (name, factor) in enumerate(columns.items())}
    station = below("Code", "station").lines[0][1].split(separator)[0]
    return _nied_record(station, rate, components)


def _nied_columns(file: Lines, position: int, separator: str) -> dict[str, float]:
    """Return each component's name, with the size of its unit."""
    names, factors = [], []
    for cell in filter(str.strip, file.lines[position][1].split(separator)[2:]):
        if not (parts := re.fullmatch(r"(.+?)\((.+)\)", cell.strip())):
            raise file.error(f"the column {quote(cell)} has no unit in brackets", position)
        names.append(_nied_direction(parts[1]))
        factors.append(Lines(file.file, [(file.lines[position][0], parts[2])]).unit("(.+)"))
    if names == ["NS", "EW", "UD"] * 2:  # KiK-net's channels, in their order
        names = list(KIKNET_CHANNELS.values())
    if not names or len(set(names)) < len(names):
        raise file.error("each column of acceleration needs a name of its own", position)
    return dict(zip(names, factors, strict=True))


def _peer(file: Lines) -> Record:
    """The newer header reads "NPTS= 5372, DT= .01 SEC", and the older "4096 0.01 NPTS, DT"."""
    factor = file.unit(r"UNITS\s+OF\s+([^\s,.]+)")
    sizes = rf"^(?:NPTS\s*=\s*)?(\d+)[\s,]+(?:DT\s*=\s*)?({NUMBER})"
    sizes_at = file.header("NPTS", "NPTS")[0]
    line = Lines(file.file, file.lines[sizes_at : sizes_at + 1])
    count, step = line.positive(sizes, "NPTS and DT"), line.positive(sizes, "NPTS and DT", 2)
    station = file.lines[sizes_at - 2][1] if sizes_at >= 2 else ""
    # The line ends in the direction, as in "El Centro Array #9, UP (USGS STATION 117)".
    direction = re.sub(r"\(.*?(\)|$)", "", station).strip(", ").rpartition(",")[2]
    samples = file.samples(sizes_at + 1, int(count)) * factor
    return Record("PEER", station, step, {"": samples}, [""] if is_vertical(direction) else [])


def _csmip(file: Lines) -> Record:
    """Read a corrected (V2) file, which holds one channel or several in turn."""
    starts = [n for n, (_, line) in enumerate(file.lines) if re.match(_CSMIP_START, line, re.I)]
    parts = [Lines(file.file, file.lines[a:b]) for a, b in pairwise([*(starts or [0]), None])]
    labels = [part.header(r"Chan\s*(\d+)\s*:\s*(\S+)", "channel")[1] for part in parts]
    directions = [label[2].upper() for label in labels]
    is_distinct = len(set(directions)) == len(directions)
    names = directions if is_distinct else [f"CHAN{label[1]}" for label in labels]
    steps, samples = zip(*map(_csmip_channel, parts), strict=True)
    if len(set(steps)) > 1 or len(set(names)) < len(names):
        raise file.error("its channels repeat, or differ in time step; keep one to a file", 0)
    vertical = [
        name
        for name, direction in zip(names, directions, strict=True)
        if is_vertical(direction) or direction in _CSMIP_VERTICAL
    ]
    station = file.optional(r"(?i)Station\s+No\.\s*(\S+)")
    return Record("CSMIP", station, steps[0], dict(zip(names, samples, strict=True)), vertical)


def _csmip_channel(part: Lines) -> tuple[float, Array]:
    """Return the time step and the acceleration. Velocity and displacement follow it, unread."""
    mark = rf"(\d+)\s+points\s+of\s+accel\s+data\s+equally\s+spaced\s+at\s*({NUMBER})\s*sec"
    first = next((n for n, (_, line) in enumerate(part.lines) if re.match(mark, line, re.I)), None)
    if first is None:
        raise part.error(f"this channel has no acceleration; {CUT_SHORT}", -1)
    head, rest = Lines(part.file, [part.lines[first]]), part.lines[first + 1 :]
    count, step = head.positive(mark, "count"), head.positive(mark, "time step", 2)
    factor = head.unit(r"(?:\bin\s+|UNITS:\s*)([^\s.()]+)")
    width = int(head.optional(r"(?i)\(\d+[fe]([1-9]\d?)\.\d+\)") or 10)
    end = next((n for n, (_, line) in enumerate(rest) if re.search(r"(?i)points|^/&", line)), None)
    rows = [(number, _spaced(line, width)) for number, line in rest[:end]]
    acceleration = Lines(part.file, [*head.lines, *rows]).samples(1, int(count)) * factor
    return step, acceleration


def _spaced(line: str, width: int) -> str:
    """Part numbers that fill their fixed columns, and so run together."""
    runs = (run.rjust(width * math.ceil(len(run) / width)) for run in line.split())
    return " ".join(run[at : at + width] for run in runs for at in range(0, len(run), width))
