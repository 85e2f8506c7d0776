"""The definitions of an Open-PSA model, and which one a name refers to."""

from collections import defaultdict
from dataclasses import dataclass

from spansage.engine.errors import quote
from spansage.solvers.planning.fault_tree.open_psa.elements import XmlElement

_SCOPES = ("define-fault-tree", "define-component")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")

Scope = tuple[str, ...]  # the fault tree and components around an element, outermost first


@dataclass(frozen=True, eq=False)
class Definition:
    """A named gate, event or parameter, and its scope."""

    element: XmlElement
    scope: Scope
    name: str
    is_public: bool

    @property
    def path(self) -> str:
        """The full name, with its containers."""
        return ".".join([*self.scope, self.name])


class Namespace:
    """Definitions by name. A private name is known only in its container, or by its path."""

    def __init__(self) -> None:
        self.by_path: dict[str, Definition] = {}
        self._public: dict[str, Definition] = {}
        self._by_name: dict[str, list[Definition]] = defaultdict(list)

    def add(self, new: Definition) -> None:
        """Add a definition, unless its path or its public name is taken."""
        first = self.by_path.setdefault(new.path, new)
        if first is new and new.is_public:
            first = self._public.setdefault(new.name, new)
        if first is not new:
            line = first.element.place.line
            raise new.element.error(
                f"repeats {quote(new.name)} from line {line}",
                f"{quote(new.name)} は{line}行目と重複しています",
            )
        self._by_name[new.name].append(new)

    def find(self, reference: XmlElement, scope: Scope) -> Definition | None:
        """Return what a reference means: its own container's, a public one, or the nearest."""
        name = reference.attribute("name")
        paths = [".".join([*scope[:depth], name]) for depth in range(len(scope), -1, -1)]
        own, *outer = map(self.by_path.get, paths)
        if found := own or self._public.get(name) or next(filter(None, outer), None):
            return found
        elsewhere = self._by_name.get(name, [])
        if len(elsewhere) > 1:
            paths = [quote(each.path) for each in elsewhere[:5]]
            raise reference.error(
                f"{quote(name)} is private and may be {' or '.join(paths)}; give its path",
                f"{quote(name)} は非公開の名前で、候補が複数あります（{'、'.join(paths)}）。"
                "パスで指定してください",
            )
        return elsewhere[0] if elsewhere else None

    def label(self, definition: Definition) -> str:
        """Return the name that results show: the path, where the name alone is ambiguous."""
        is_plain = definition.is_public or len(self._by_name[definition.name]) == 1
        return definition.name if is_plain else definition.path


def collect_definitions(root: XmlElement) -> tuple[Namespace, Namespace]:
    """Return the gates and events, and the parameters."""
    events, parameters = Namespace(), Namespace()

    def visit(container: XmlElement, scope: Scope, inherited: bool) -> None:
        for element in container.children:
            is_public = _is_public(element, inherited)
            if element.tag in _SCOPES:
                visit(element, (*scope, element.attributes.get("name", "").strip()), is_public)
            elif element.tag == "model-data":
                visit(element, scope, is_public)
            elif element.tag in _DEFINITIONS:
                space = parameters if element.tag == "define-parameter" else events
                space.add(Definition(element, scope, element.attribute("name"), is_public))
            else:
                raise element.error(
                    "is not supported, and leaving it out could change the result",
                    "この要素には対応していません。無視すると結果が変わるおそれがあります",
                )

    visit(root, (), True)
    return events, parameters


def _is_public(element: XmlElement, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "public", "private"):
        raise element.error(
            f"has the role {quote(role)}; write public or private",
            f"role の値 {quote(role)} は使えません。public か private を指定してください",
        )
    return inherited if role is None else role == "public"
