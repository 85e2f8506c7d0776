"""Which way a record points, from the names that formats and people give it."""

import re

from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text

# KiK-net numbers its six channels. In its file names, 1 is the borehole and 2 the surface.
KIKNET_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
SENSORS = {"borehole": Text("borehole", "地中"), "surface": Text("surface", "地表")}
_SYNONYMS = {
    "NS": ("南北", "0", "000", "180", "360"),
    "EW": ("東西", "90", "090", "270"),
    "UD": ("上下", "鉛直", "UP", "DOWN", "VERTICAL"),
}
_VERTICAL_WORD = re.compile(
    r"ud|du|up|down|dwn|dn|v|ver|vert|vrt|vertical|updown"
    r"|(a|g|acc|accel)?(z|ud)|z(acc|accel|axis|dir)|[bhes][hnlg]z"  # the last are SEED channels
)
_VERTICAL_PHRASE = re.compile(r"上下|鉛直|垂直|(?<![a-z])u[-/_. ]d(?![a-z])")


def is_vertical(label: str) -> bool:
    """Return whether a label such as U-D, Up, HNZ, acc_z or 上下動 names the vertical."""
    text = normalise(label).casefold()
    words = re.findall(r"[a-z]+", text)
    return bool(_VERTICAL_PHRASE.search(text)) or any(map(_VERTICAL_WORD.fullmatch, words))


def split_sensor(name: str) -> tuple[str, str | None]:
    """Split KiK-net's NS2 into NS and "surface". Any other name has no sensor."""
    if name not in KIKNET_CHANNELS.values():
        return name, None
    return name[:2], "borehole" if name[2] == "1" else "surface"


def matching_components(wanted: str, names: list[str]) -> list[str]:
    """Return the component of that name, or else those that point the same way."""
    key = _key(wanted)
    exact = [name for name in names if _key(name) in (key, KIKNET_CHANNELS.get(key))]
    return exact or [name for name in names if _axis(split_sensor(name)[0]) == _axis(key)]


def _key(name: str) -> str:
    return re.sub(r"[-\s]|DEG$", "", normalise(name).upper())


def _axis(name: str) -> str:
    key = _key(name)
    return next((axis for axis, others in _SYNONYMS.items() if key in others), key)
