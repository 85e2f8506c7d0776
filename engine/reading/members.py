"""The members of a case. Their answers stand among the case's own, under names like "A1.scour"."""

from collections.abc import Iterable, Mapping
from typing import Any

from spansage.engine.errors import Fault, Place, quote
from spansage.engine.language.schema import MEMBER, Fact
from spansage.engine.reading.numbers import normalise
from spansage.engine.reading.yaml_reader import SourceRange, YamlMap, place_of
from spansage.engine.text import Text

MAX_MEMBERS = 5_000
MAX_ID_LENGTH = 80

_NOT_MEMBERS = Text(
    "members must be a list, each entry with a type, an id and its facts",
    "members は、type、id、facts を持つ部材のリストで書いてください",
)
_TOO_MANY = Text("a case may have {count:,} members at most", "部材は{count:,}個までです")
_NO_ID = Text(
    "each member needs an id of up to {count} characters, such as Mg01",
    "各部材には{count}文字以内の id（例：Mg01）が必要です",
)
_REPEATED_ID = Text(
    "the member id {id} is repeated; give each member its own",
    "部材番号 {id} が重複しています。部材ごとに別の番号を付けてください",
)
_REPEATED_FACT = Text(
    "{name} is repeated; keep one", "{name} が重複しています。1つだけ残してください"
)
_NOT_FACTS = Text(
    "the facts of {id} must be key: value entries", "{id} の facts は「キー: 値」で書いてください"
)


class Facts(dict[str, Fact]):
    """Facts by id. Looking up a member's name for one, "A1.scour", gives the fact `scour`."""

    def __missing__(self, name: str) -> Fact:
        member, fact = split_name(name)
        if member is None:
            raise KeyError(name)
        return self[fact]


def qualify(member: str, fact: str) -> str:
    """Return the name under which a case holds a member's fact."""
    return f"{member}.{fact}"


def split_name(name: str) -> tuple[str | None, str]:
    """Return the member's id, or None for a fact of the whole case, and the fact."""
    member, dot, fact = name.rpartition(".")
    return (member if dot else None), fact


def split_members(flat: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """Return the case's own values, and those of each member by its id."""
    own: dict[str, Any] = {}
    members: dict[str, dict[str, Any]] = {}
    for name, value in flat.items():
        member, fact = split_name(name)
        (own if member is None else members.setdefault(member, {}))[fact] = value
    return own, members


def nest_members(flat: Mapping[str, Any]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Return the case's own values, and its members as a case file lists them."""
    own, members = split_members(flat)
    return own, [
        {"type": facts.pop(MEMBER, None), "id": name, "facts": facts}
        for name, facts in members.items()
    ]


def member_id(entry: Mapping[str, Any]) -> str:
    """Return a member's id as it was typed: 1.10 and 1.1 are different members."""
    spot, value = getattr(entry, "spots", {}).get("id"), entry.get("id")
    if not isinstance(value, str | int | float):
        return ""
    return normalise((spot and spot.text) or value)


def flatten_members(
    members: Any,
    faults: list[Fault],
    facts: Mapping[str, Any] | None = None,
    other_keys: Iterable[str] = (),
) -> Mapping[str, Any]:
    """Return `facts` and a list of members as one mapping, which keeps their lines.

    A member's key that is not type, id, facts or one of `other_keys` is one of its facts.
    """
    place = place_of(members) or place_of(facts)
    flat: dict[str, Any] = YamlMap(place) if place else {}
    for key, value in (facts or {}).items():
        _put(flat, key, value, place_of(facts, key), faults)
    if not isinstance(members, list | tuple) or not all(isinstance(m, Mapping) for m in members):
        faults.append(Fault(_NOT_MEMBERS, place))
    elif len(members) > MAX_MEMBERS:
        faults.append(Fault(_TOO_MANY.format(count=MAX_MEMBERS), place))
    else:
        for entry in members:
            _add_member(flat, entry, {"type", "id", "facts", *other_keys}, faults)
    return flat


def _add_member(
    flat: dict[str, Any], entry: Mapping[str, Any], reserved: set[str], faults: list[Fault]
) -> None:
    name, facts, place = member_id(entry), entry.get("facts") or {}, place_of(entry, "id")
    if not 0 < len(name) <= MAX_ID_LENGTH or not name.isprintable():
        faults.append(Fault(_NO_ID.format(count=MAX_ID_LENGTH), place))
    elif qualify(name, MEMBER) in flat:
        faults.append(Fault(_REPEATED_ID.format(id=quote(name)), place))
    elif not isinstance(facts, Mapping):
        faults.append(Fault(_NOT_FACTS.format(id=quote(name)), place_of(entry, "facts")))
    else:
        _put(flat, qualify(name, MEMBER), entry.get("type"), place_of(entry, "type"), faults)
        for part, skipped in ((entry, reserved), (facts, set())):
            for key in (key for key in part if key not in skipped):
                _put(flat, qualify(name, key), part[key], place_of(part, key), faults)


def _put(
    flat: dict[str, Any], name: str, value: Any, place: Place | None, faults: list[Fault]
) -> None:
    if name in flat:
        faults.append(Fault(_REPEATED_FACT.format(name=quote(name)), place))
        return
    flat[name] = value
    if isinstance(flat, YamlMap) and place and place.line:
        flat.spots[name] = SourceRange.of_line(place.line)
