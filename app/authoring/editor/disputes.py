"""A result that an author says is wrong: what decided it, and the test case that keeps it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries.sections import SECTIONS
from spansage.authoring.entries.written import insert_entry, written_entries
from spansage.engine.errors import InputError
from spansage.engine.explanation.results import Diagnosis, FiredRule, Source
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.answers import unknown_name
from spansage.engine.reading.members import nest_members, split_name
from spansage.engine.text import Text

MAX_NEAR_RULES = 8
_NAME = Text("{bridge} is class {name}", "{bridge} の判定区分は {name}")


@dataclass(frozen=True)
class DisputedResult:
    """A diagnosis, and the facts that it was made from, as a case file holds them."""

    bridge: str
    result: Diagnosis
    facts: Mapping[str, Any]

    def deciding(self, rule: str = "") -> list[FiredRule]:
        """Return the rules that raised the class as far as it is, after the named one."""
        verdict = self.result.verdict
        named = [fired for fired in (*verdict.reasons, *self.result.advice) if fired.rule == rule]
        reasons = [fired for fired in verdict.reasons if fired.raises_to == verdict.class_]
        return list({fired.rule: fired for fired in (*named, *reasons)}.values())

    def weakest_table(self, kb: KnowledgeBase, rule: str) -> tuple[str, Source] | None:
        """Return the goal and the table with the lowest peak, among those that a rule tests."""
        goals = [name for name in kb.rules[rule].reads if name in kb.goals]
        tables = [
            (name, source)
            for name in kb.goals_behind(goals)
            for source in (self.result.goals[name].sources if name in self.result.goals else ())
            if source.kind == "table" and source.level is not None
        ]
        return min(tables, key=lambda found: found[1].level or 0, default=None)

    def near_rules(self, kb: KnowledgeBase) -> list[str]:
        """Return rules that would raise the class further, those that test its damage first."""
        present = self.result.verdict.class_
        severer = (
            kb.classes[kb.classes.index(present) + 1 :] if present in kb.classes else kb.classes
        )
        found = {
            split_name(name)[1] for name, value in self.facts.items() if _is_damage(kb, name, value)
        }

        def nearness(name: str) -> tuple[bool, int, int]:
            parsed = kb.rules[name]
            step = severer.index(parsed.rule.then.verdict or "")
            return found.isdisjoint(parsed.reads), len(set(parsed.reads) - found), step

        rules = [
            name
            for name, parsed in kb.rules.items()
            if parsed.rule.then.verdict in severer and found & kb.facts_behind(parsed.reads)
        ]
        return sorted(rules, key=nearness)[:MAX_NEAR_RULES]

    def with_case(self, files: RuleFiles, class_: str, reason: str) -> dict[str, str]:
        """Return the files with this bridge as a test case that expects the right class."""
        if class_ not in files.kb.classes:
            raise InputError(unknown_name(Text("class", "判定区分"), class_, files.kb.classes))
        section = SECTIONS["cases"]
        taken = {entry.name for entry in written_entries(files, section)}
        bridges = (self.bridge + f" ({n})" * (n > 1) for n in range(1, len(taken) + 2))
        names = (_NAME.format(bridge=bridge, name=class_) for bridge in bridges)
        name = next(each for each in names if each.en not in taken)
        given, members = nest_members(self.facts)
        case = {"name": vars(name), "given": given, "members": members}
        case |= {"expect": {"class": class_}, "because": reason.strip()}
        return insert_entry(files, section, name.en, {k: v for k, v in case.items() if v})


def _is_damage(kb: KnowledgeBase, name: str, value: Any) -> bool:
    """Return whether a finding has a direction, and is not at its best."""
    if (fact := kb.facts.get(split_name(name)[1])) is None or not fact.direction:
        return False
    return value != (next(iter(fact.options)) if fact.options else fact.best)
