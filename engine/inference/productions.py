"""Forward chaining for one case, on experta's Rete network."""

import collections
import collections.abc
import logging
import threading
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import count
from typing import Any

import numpy as np

from spansage.engine.inference.forward import WorkingMemory
from spansage.engine.language.conditions import AllOf, Comparison, Condition
from spansage.engine.language.knowledge import KnowledgeBase, Step

# experta shows every fact to every pattern, so the ordered steps run in several small networks.
_STEPS_PER_NETWORK = 16
_ONE_CASE = np.ones(1, bool)


@cache
def _experta() -> Any:
    """Import experta. It needs `collections.Mapping`, and adds a root log handler: undo both."""
    handlers = logging.root.handlers[:]
    lacks_alias = not hasattr(collections, "Mapping")
    vars(collections).setdefault("Mapping", collections.abc.Mapping)
    try:
        import experta
    finally:
        if lacks_alias:
            vars(collections).pop("Mapping", None)
        logging.root.handlers[:] = handlers
    return experta


def chain_by_productions(memory: WorkingMemory, steps: Iterable[Step]) -> None:
    """Run the steps for one case, as productions on Rete networks."""
    for network in _networks(memory.kb, tuple(steps)):
        network.run(memory)


@lru_cache(maxsize=32)
def _networks(kb: KnowledgeBase, steps: tuple[Step, ...]) -> list["_Network"]:
    starts = range(0, len(steps), _STEPS_PER_NETWORK)
    return [_Network(kb, steps[start : start + _STEPS_PER_NETWORK]) for start in starts]


class _Network:
    """A production for each step. Each has a salience of its own, which fixes their order."""

    def __init__(self, kb: KnowledgeBase, steps: tuple[Step, ...]) -> None:
        self.experta = _experta()
        self.lock = threading.Lock()
        self.kinds: dict[str, Any] = {}  # a class of experta facts for each subject tested
        self.productions: dict[str, Any] = {}
        self.serial = count()
        for step in steps:
            parts = kb.rules[step.name].condition.parts if step.kind == "rule" else ()
            self._add(list(self._patterns(parts)), lambda engine, s=step: self._perform(engine, s))
        self.engine = type("Productions", (self.experta.KnowledgeEngine,), self.productions)()

    def run(self, memory: WorkingMemory) -> None:
        with self.lock:
            engine = self.engine
            engine.reset()
            engine.memory = memory
            findings = [self._finding(memory, subject) for subject in self.kinds]
            engine.declare(*findings)
            engine.declared = dict(zip(self.kinds, findings, strict=True))
            engine.run()

    def _finding(self, memory: WorkingMemory, subject: str) -> Any:
        value = float(memory.value(subject)[0])
        # NaN is not equal to itself, so experta could never retract it.
        return self.kinds[subject](value=None if np.isnan(value) else value)

    def _perform(self, engine: Any, step: Step) -> None:
        for name in engine.memory.perform(step, _ONE_CASE):
            if name in self.kinds:
                engine.retract(engine.declared[name])
                engine.declared[name] = engine.declare(self._finding(engine.memory, name))

    def _add(self, patterns: list[Any], action: Any) -> None:
        position = len(self.productions)
        production = self.experta.Rule(*patterns, salience=-position)
        self.productions[f"production_{position}"] = production(lambda engine: action(engine))

    def _patterns(self, conditions: Iterable[Condition]) -> Iterator[Any]:
        for condition in conditions:
            if isinstance(condition, Comparison):
                yield self._pattern(condition)
            elif isinstance(condition, AllOf):
                yield from self._patterns(condition.parts)
            else:
                # experta multiplies out an AND of ORs, so each alternative asserts a marker.
                marker = type(f"Met{next(self.serial)}", (self.experta.Fact,), {})
                for part in condition.parts:
                    patterns = list(self._patterns([part]))
                    self._add(patterns, lambda engine, met=marker: engine.declare(met()))
                yield marker()

    def _pattern(self, test: Comparison) -> Any:
        if test.subject not in self.kinds:
            self.kinds[test.subject] = type(f"Finding{next(self.serial)}", (self.experta.Fact,), {})
        return self.kinds[test.subject](
            value=self.experta.P(lambda value: bool(test.holds(np.nan if value is None else value)))
        )
