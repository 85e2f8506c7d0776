"""Write an edited entry back into the definition from which `for_each` made it."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from spansage.engine.language.repetition import PLACEHOLDER, Expander, ListEntry, Lists, Origin
from spansage.engine.reading.yaml_reader import YamlList
from spansage.engine.rewriting.alignment import align, are_alike, same
from spansage.engine.rewriting.style import Key

Bound = Mapping[str, ListEntry]
NOWHERE: Origin = ("", ("",))


class WrittenCopy(NamedTuple):
    """One of the entries that a written key gives: its name, value, and the list entries in use."""

    written_key: Key
    bound: Bound
    key: Key
    value: Any


def copies(
    data: Any, lists: Lists, bound: Bound | None = None, keys: list[Any] | None = None
) -> Iterator[WrittenCopy]:
    """Yield the entries of a parsed collection, or those of some `keys`, written out."""
    expander, keys = Expander(lists, []), list(data.spots) if keys is None else keys
    for number, (key, binding) in enumerate(expander.repeats(data, keys, bound or {})):
        name = number if isinstance(data, list) else expander.fill(key, binding, data, key)
        yield WrittenCopy(key, binding, name, expander.entry(data, key, binding, NOWHERE)[0])


class RepeatWriter:
    """Turns edited values into written ones. Changes to parameters gather in `parameters`.

    `names` are the ids of the facts and goals.
    """

    def __init__(self, lists: Lists, names: Collection[str]) -> None:
        self.lists, self.names = lists, names
        self.parameters: dict[Origin, Any] = {}

    def value(self, data: Any, key: Key, bound: Bound, new: Any) -> Any:
        """Return what to write at `data[key]`, so that it gives `new` for these list entries."""
        written = data[key]
        if same(Expander(self.lists, []).entry(data, key, bound, NOWHERE)[0], new):
            return written
        if are_alike(written, new):
            return self._collection(written, bound, new)
        if not (isinstance(written, str) and "<" in written):
            return self._repeatable(new, bound)
        alone = PLACEHOLDER.fullmatch(written)
        entry = bound.get(alone[1]) if alone and key not in ("en", "ja") else None
        if alone and entry and alone[2] in entry.parameters:
            others = {name: other for name, other in bound.items() if other is not entry}
            file, path = entry.origin
            new = _in_its_own_case(entry.parameters[alone[2]], new)
            changed = self.value(entry.parameters, alone[2], others, new)
            self.parameters[file, (*path, alone[2])] = changed
            return written
        return self._with_placeholders(data, key, bound, new) if isinstance(new, str) else new

    def _with_placeholders(self, data: Any, key: Key, bound: Bound, new: str) -> str:
        """Put back the placeholders whose words the edited text still has."""
        expander, done = Expander(self.lists, []), ""
        for match in PLACEHOLDER.finditer(data[key]):
            padded = " " * bool(match.start()) + match[0]  # only the first word gets a capital
            words = expander.fill(padded, bound, data, key).strip()
            if words and words in new:
                before, _, new = new.partition(words)
                done += before + match[0]
        return done + new

    def _collection(self, written: Any, bound: Bound, new: Any) -> Any:
        old = list(copies(written, self.lists, bound))
        by_key = {copy.key: copy for copy in old}
        values = [c.value for c in old] if isinstance(new, list) else by_key
        pairs = [(by_key.get(was) if was is not None else None, k) for was, k in align(values, new)]
        intact = _intact_repeats(old, bound, [c for c, k in pairs if c and same(c.value, new[k])])
        result: list[tuple[Key, Any]] = []
        for copy, key in pairs:
            if copy is None:
                result.append((self._repeatable(key, bound), self._repeatable(new[key], bound)))
            elif len(copy.bound) == len(bound):
                result.append(
                    (copy.written_key, self.value(written, copy.written_key, bound, new[key]))
                )
            elif copy.written_key not in intact:
                result.append(self._written_out(written, copy, bound, new[key]))
            elif copy is intact[copy.written_key]:
                result.append((copy.written_key, written[copy.written_key]))
        return [value for _, value in result] if isinstance(new, list) else dict(result)

    def _repeatable(self, new: Any, bound: Bound) -> Any:
        """Return a new value in which shear_width is <crack>_width, if every crack has one."""
        if isinstance(new, Mapping):
            return {self._repeatable(k, bound): self._repeatable(v, bound) for k, v in new.items()}
        if isinstance(new, list):
            return [self._repeatable(item, bound) for item in new]
        for name, entry in bound.items() if isinstance(new, str) and new in self.names else ():
            before, found, after = f"_{new}_".partition(f"_{entry.id}_")
            siblings = (f"{before}_{each.id}_{after}"[1:-1] for each in self.lists[name])
            if found and all(sibling in self.names for sibling in siblings):
                return f"{before}_<{name}>_{after}"[1:-1]
        return new

    def _written_out(self, data: Any, copy: WrittenCopy, bound: Bound, new: Any) -> tuple[Key, Any]:
        """Return one copy of what is repeated inside the entry, as a line of its own."""
        inner = {name: entry for name, entry in copy.bound.items() if name not in bound}
        expander = Expander({name: self.lists[name] for name in inner}, [])
        key = copy.written_key
        holder = YamlList(data.place)
        value, holder.spots[0] = expander.entry(data, key, inner, NOWHERE)
        holder.append(value)
        name = expander.fill(key, inner, data, key) if isinstance(key, str) else key
        return name, self.value(holder, 0, bound, new)


def _in_its_own_case(parameter: Any, new: Any) -> Any:
    """Take back the capital that a parameter's English words get when they stand alone."""
    old, text = (each.get("en") if isinstance(each, Mapping) else None for each in (parameter, new))
    if isinstance(old, str) and isinstance(text, str) and old[:1].islower() and text[1:2].islower():
        return {**new, "en": text[0].lower() + text[1:]}
    return new


def _intact_repeats(
    old: list[WrittenCopy], bound: Bound, unchanged: list[WrittenCopy]
) -> dict[Key, WrittenCopy]:
    """Return the first copy of each key repeated here whose copies all stay, in their order."""
    intact = {}
    for key in dict.fromkeys(copy.written_key for copy in old if len(copy.bound) > len(bound)):
        before, after = ([c for c in side if c.written_key == key] for side in (old, unchanged))
        if [c.key for c in before] == [c.key for c in after]:
            intact[key] = before[0]
    return intact
