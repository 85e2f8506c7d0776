"""The `tree` of a study: written in place, or the path of a YAML or Open-PSA file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import Field

from spansage.engine.errors import InputError, quote
from spansage.engine.reading.decoding import decode, read_bytes
from spansage.engine.reading.models import FormatOne, Model, refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import MAX_BYTES, parse_yaml
from spansage.engine.text import Text
from spansage.numerics.arrays import Array
from spansage.numerics.planning.trees.exact import BDD
from spansage.numerics.planning.trees.tree import FaultTree, Gate, GateKind
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.fault_tree.open_psa.reader import parse_open_psa
from spansage.solvers.planning.fault_tree.parsed_tree import ParsedTree
from spansage.solvers.quantities import Fraction, Labels

TREE_FORMAT = 1
_LEFT_OUT = Text(
    "The top event does not depend on {count} of the events or members, such as {name}.",
    "頂上事象に関係しない事象・部材が{count}件あります（{name} など）。",
)


class _GateEntry(Model):
    and_: Labels | None = Field(default=None, alias="and")
    or_: Labels | None = Field(default=None, alias="or")
    not_: Labels | None = Field(default=None, alias="not")
    xor: Labels | None = None
    at_least: int | None = None
    of: Labels | None = None

    def gate(self, name: str) -> Gate:
        lists: dict[GateKind, list[str] | None] = {
            "and": self.and_,
            "or": self.or_,
            "not": self.not_,
            "xor": self.xor,
            "at_least": self.of,
        }
        given = [Gate(k, tuple(v), self.at_least or 0) for k, v in lists.items() if v is not None]
        if len(given) != 1 or (self.at_least is None) != (self.of is None):
            message = Text(
                f"gate {quote(name)} needs one of: and, or, not, xor, or at_least with of",
                f"ゲート {quote(name)} には、and、or、not、xor、at_least"
                "（of と併用）のうち1つを指定してください",
            )
            raise InputError(message, self.place())
        return given[0]


class TreeEntry(Model):
    """A fault tree as it is written in YAML."""

    format: FormatOne = 1
    top: str | None = None
    gates: dict[str, _GateEntry]
    events: dict[str, Fraction] = {}


def read_tree(study: Model, files: StudyFiles, mission_hours: float | None = None) -> ParsedTree:
    """Read the tree under the study's key `tree`."""
    data: Any = study.written["tree"]
    place = study.place("tree")
    file = place.file if place else ""
    if isinstance(data, str):
        path = files.find(data, place)
        file = str(path)
        text = decode(read_bytes(path, 4 * MAX_BYTES), file)
        if text.lstrip().startswith("<"):
            return parse_open_psa(text, file, mission_hours)
        data = parse_yaml(text, file)
    refuse_newer_format(data, "tree", TREE_FORMAT)
    entry = validate(TreeEntry, data, file)
    places = {
        name: entry.place(key, name) for key in ("events", "gates") for name in getattr(entry, key)
    }
    gates = {name: gate.gate(name) for name, gate in entry.gates.items()}
    return ParsedTree(entry.place("top"), entry.top, gates, dict(entry.events), places)


def unused_event_warnings(tree: FaultTree, names: Collection[str]) -> list[Text]:
    """Return a warning if the top event does not depend on some of `names`."""
    used = set(tree.events)
    unused = [name for name in names if name not in used]
    return [_LEFT_OUT.format(count=len(unused), name=unused[0])] if unused else []


@dataclass(frozen=True)
class MemberTree:
    """A tree whose events are member failures and events of fixed probability."""

    diagram: BDD
    rows: list[int]  # of each event, among the members followed by the fixed events
    fixed: Array
    warnings: list[Text]

    def __call__(self, failed: Array) -> Array:
        """Return P(top) from `failed[member, load case, year]`."""
        fixed = np.broadcast_to(self.fixed[:, None, None], (len(self.fixed), *failed.shape[1:]))
        return self.diagram.probability(np.concatenate([failed, fixed])[self.rows])


def member_tree(parsed: ParsedTree | None, members: Sequence[str]) -> MemberTree:
    """Compile a tree of members. With no tree, any member's failure is the top event."""
    if parsed:
        tree, others = parsed.checked(members), parsed.probabilities
    else:
        top = max(members, key=len) + "?"  # a name that no member has
        tree, others = FaultTree(top, {top: Gate("or", tuple(members))}), {}
    row = {name: index for index, name in enumerate([*members, *others])}
    fixed = np.array(list(others.values()), float)
    warnings = [*(parsed.warnings if parsed else []), *unused_event_warnings(tree, row)]
    return MemberTree(BDD(tree), [row[name] for name in tree.events], fixed, warnings)
