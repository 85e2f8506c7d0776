"""Strong-motion records as JMA, NIED, PEER and CSMIP distribute them, told apart by content."""

import math
import re
from itertools import pairwise
from pathlib import Path

import numpy as np

from spansage.engine.errors import quote
from spansage.engine.reading.decoding import decode, detect_encoding, read_bytes
from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.units import GAL
from spansage.solvers.earthquake.ground_motion.directions import (
    KIKNET_CHANNELS,
    is_vertical,
    split_sensor,
)
from spansage.solvers.earthquake.ground_motion.record_text import (
    NUMBER,
    TRUNCATED,
    MotionRecord,
    RecordLines,
)

MAX_FILE_BYTES = 64 * 2**20
_WRONG_COUNT = Text(
    "expected {expected} values, found {found}", "値が{expected}個必要ですが、{found}個です"
)
_PARTWAY = Text(
    "it stops partway through a second, at {end:g} s{remedy} "
    "(to use part of a record, give start and end in the study)",
    "{end:g} s で、1秒の途中で終わっています{remedy}"
    "（記録の一部を使う場合は start と end を指定します）",
)
_OPENING_BYTES = 8192
_CSMIP_START = r"^Corrected\s+accelerogram"
_CSMIP_VERTICAL = ("500", "600")  # its codes for up and down, in place of an azimuth


def read_opening(path: Path) -> str:
    """Return the start of a file as text, whatever its encoding."""
    opening = read_bytes(path, MAX_FILE_BYTES)[:_OPENING_BYTES]
    return normalise(opening.decode(detect_encoding(opening), "ignore"))


def read_record(path: Path) -> MotionRecord | None:
    """Read a record in one of the named formats. Return None for any other file."""
    opening = read_opening(path)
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
            return reader(
                RecordLines(str(path), [(n, line) for n, line in lines if line.strip(",;")])
            )
    return None


def _jma(file: RecordLines) -> MotionRecord:
    rate = file.positive(rf"SAMPLING\s+RATE\s*=\s*({NUMBER})\s*Hz", "sampling rate")
    factor = file.unit(r"UNIT\s*=\s*([^(,;\t]+)")
    names_at, names = file.header(r"^(?:N-?S|E-?W|U-?D)\s*([,;\t])", "line of NS, EW and UD")
    columns = [name.strip() for name in names.string.split(names[1]) if name.strip()]
    rows = [file.numbers(line, names[1]) for line in range(names_at + 1, len(file.lines))]
    for position, row in enumerate(rows, start=names_at + 1):
        if len(row) != len(columns):
            cause = _WRONG_COUNT.format(expected=len(columns), found=len(row))
            raise file.error(cause + (TRUNCATED if row is rows[-1] else Text()), position)
    # The header gives no length, but JMA's records last a whole number of seconds.
    if not rows or not math.isclose(len(rows) / rate, round(len(rows) / rate)):
        raise file.error(_PARTWAY.format(end=len(rows) / rate, remedy=TRUNCATED), -1)
    station = " ".join(file.optional(r"SITE\s+CODE\s*=([^,;\t]*)").split())
    components = dict(zip(columns, np.array(rows).T * factor, strict=True))
    return MotionRecord("JMA", station, 1 / rate, components, list(filter(is_vertical, columns)))


def _knet(file: RecordLines) -> MotionRecord:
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
        raise file.error(
            Text(
                f"the header's peak is {stated[1]} gal, but the samples give {peak:.4g} gal; "
                "the file is damaged or truncated",
                f"ヘッダーの最大加速度は {stated[1]} gal ですが、"
                f"データからは {peak:.4g} gal となります。ファイルが破損しているか、"
                "途中で切れています",
            ),
            peak_at,
        )
    direction = _nied_direction(file.header(r"^Dir\.\s*(\S+)", "direction")[1][1])
    return _nied_record(file.optional(r"Station\s+Code\s*(\S*)"), rate, {direction: acceleration})


def _nied_direction(label: str) -> str:
    plain = re.sub(r"[-\s]", "", label).upper()
    return KIKNET_CHANNELS.get(plain, plain)


def _nied_record(station: str, rate: float, components: dict[str, Array]) -> MotionRecord:
    layout = "KiK-net" if any(split_sensor(name)[1] for name in components) else "K-NET"
    return MotionRecord(
        layout, station, 1 / rate, components, list(filter(is_vertical, components))
    )


def _nied_csv(file: RecordLines) -> MotionRecord:
    """Read NIED's CSV, in whose header each value is on the line below its name."""
    names_at, names = file.header(r"^#\s*Time\s*([,;\t])\s*RelativeTime", "line of column names")
    separator = names[1]

    def below(pattern: str, name: str) -> RecordLines:
        position = min(file.header(rf"^#\s*{pattern}", name)[0] + 1, names_at)
        return RecordLines(
            file.file, [(file.lines[position][0], file.lines[position][1].lstrip("# "))]
        )

    rate = below("SamplingFrequency", "sampling frequency").positive(f"^({NUMBER})", "frequency")
    duration = below("DurationTime", "duration").positive(f"^({NUMBER})", "duration")
    columns = _nied_columns(file, names_at, separator)
    # Only the accelerations are read: Excel rewrites the clock times in the first column.
    cut = [(n, line.split(separator, 2)[-1]) for n, line in file.lines[names_at + 1 :]]
    body = RecordLines(file.file, cut)
    file.check_count(len(cut), max(1, round(rate * duration)))
    rows = [body.numbers(position, separator) for position in range(len(cut))]
    for position, row in enumerate(rows):
        if len(row) != len(columns):
            raise body.error(_WRONG_COUNT.format(expected=len(columns), found=len(row)), position)
    values = np.array(rows)
    values -= values.mean(axis=0)  # the sensors' offsets
    components = {name: values[:, n] * factor for n, (name, factor) in enumerate(columns.items())}
    station = below("Code", "station").lines[0][1].split(separator)[0]
    return _nied_record(station, rate, components)


def _nied_columns(file: RecordLines, position: int, separator: str) -> dict[str, float]:
    """Return each component's name, with the size of its unit."""
    names, factors = [], []
    for cell in filter(str.strip, file.lines[position][1].split(separator)[2:]):
        if not (parts := re.fullmatch(r"(.+?)\((.+)\)", cell.strip())):
            raise file.error(
                Text(
                    f"the column {quote(cell)} has no unit in brackets",
                    f"列 {quote(cell)} に括弧書きの単位がありません",
                ),
                position,
            )
        names.append(_nied_direction(parts[1]))
        factors.append(RecordLines(file.file, [(file.lines[position][0], parts[2])]).unit("(.+)"))
    if names == ["NS", "EW", "UD"] * 2:  # KiK-net's channels, in their order
        names = list(KIKNET_CHANNELS.values())
    if not names or len(set(names)) < len(names):
        raise file.error(
            Text(
                "each column of acceleration needs a name of its own",
                "加速度の各列には、それぞれ異なる名前が必要です",
            ),
            position,
        )
    return dict(zip(names, factors, strict=True))


def _peer(file: RecordLines) -> MotionRecord:
    """The newer header reads "NPTS= 5372, DT= .01 SEC", and the older "4096 0.01 NPTS, DT"."""
    factor = file.unit(r"UNITS\s+OF\s+([^\s,.]+)")
    sizes = rf"^(?:NPTS\s*=\s*)?(\d+)[\s,]+(?:DT\s*=\s*)?({NUMBER})"
    sizes_at = file.header("NPTS", "NPTS")[0]
    line = RecordLines(file.file, file.lines[sizes_at : sizes_at + 1])
    count, step = line.positive(sizes, "NPTS and DT"), line.positive(sizes, "NPTS and DT", 2)
    station = file.lines[sizes_at - 2][1] if sizes_at >= 2 else ""
    # The line ends in the direction, as in "El Centro Array #9, UP (USGS STATION 117)".
    direction = re.sub(r"\(.*?(\)|$)", "", station).strip(", ").rpartition(",")[2]
    samples = file.samples(sizes_at + 1, int(count)) * factor
    return MotionRecord(
        "PEER", station, step, {"": samples}, [""] if is_vertical(direction) else []
    )


def _csmip(file: RecordLines) -> MotionRecord:
    """Read a corrected (V2) file, which holds one channel or several in turn."""
    starts = [n for n, (_, line) in enumerate(file.lines) if re.match(_CSMIP_START, line, re.I)]
    parts = [RecordLines(file.file, file.lines[a:b]) for a, b in pairwise([*(starts or [0]), None])]
    labels = [part.header(r"Chan\s*(\d+)\s*:\s*(\S+)", "channel")[1] for part in parts]
    directions = [label[2].upper() for label in labels]
    is_distinct = len(set(directions)) == len(directions)
    names = directions if is_distinct else [f"CHAN{label[1]}" for label in labels]
    steps, samples = zip(*map(_csmip_channel, parts), strict=True)
    if len(set(steps)) > 1 or len(set(names)) < len(names):
        raise file.error(
            Text(
                "its channels repeat, or differ in time step; keep one to a file",
                "チャンネルが重複しているか、時間刻みが異なります。"
                "1つのファイルに1チャンネルとしてください",
            ),
            0,
        )
    vertical = [
        name
        for name, direction in zip(names, directions, strict=True)
        if is_vertical(direction) or direction in _CSMIP_VERTICAL
    ]
    station = file.optional(r"(?i)Station\s+No\.\s*(\S+)")
    return MotionRecord(
        "CSMIP", station, steps[0], dict(zip(names, samples, strict=True)), vertical
    )


def _csmip_channel(part: RecordLines) -> tuple[float, Array]:
    """Return the time step and the acceleration. Velocity and displacement follow it, unread."""
    mark = rf"(\d+)\s+points\s+of\s+accel\s+data\s+equally\s+spaced\s+at\s*({NUMBER})\s*sec"
    first = next((n for n, (_, line) in enumerate(part.lines) if re.match(mark, line, re.I)), None)
    if first is None:
        raise part.error(
            Text("this channel has no acceleration", "このチャンネルには加速度がありません")
            + TRUNCATED,
            -1,
        )
    head, rest = RecordLines(part.file, [part.lines[first]]), part.lines[first + 1 :]
    count, step = head.positive(mark, "count"), head.positive(mark, "time step", 2)
    factor = head.unit(r"(?:\bin\s+|UNITS:\s*)([^\s.()]+)")
    width = int(head.optional(r"(?i)\(\d+[fe]([1-9]\d?)\.\d+\)") or 10)
    end = next((n for n, (_, line) in enumerate(rest) if re.search(r"(?i)points|^/&", line)), None)
    rows = [(number, _spaced(line, width)) for number, line in rest[:end]]
    acceleration = RecordLines(part.file, [*head.lines, *rows]).samples(1, int(count)) * factor
    return step, acceleration


def _spaced(line: str, width: int) -> str:
    """Part numbers that fill their fixed columns, and so run together."""
    runs = (run.rjust(width * math.ceil(len(run) / width)) for run in line.split())
    return " ".join(run[at : at + width] for run in runs for at in range(0, len(run), width))
