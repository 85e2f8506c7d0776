"""The kinds of entry that an author can add, change and remove."""

from dataclasses import dataclass
from typing import Any

from spansage.engine.checks.cases.schema import RuleCase
from spansage.engine.errors import quote, suggest
from spansage.engine.language.schema import Cause, Fact, Goal, MainFile, Rule, SolverUse, Summary
from spansage.engine.remarks import vocabulary
from spansage.engine.text import Text
from spansage.storage.errors import NotFound


@dataclass(frozen=True)
class EntrySection:
    """Entries that lie under `path` in a file. In a list, they are named by the key `name_key`."""

    path: tuple[str, ...]
    title: Text
    add: Text
    model: Any
    name_key: str | None = None

    @property
    def id(self) -> str:
        """Its name in addresses."""
        return ".".join(self.path) or "settings"

    @property
    def is_cases(self) -> bool:
        """Whether its entries lie in the files of test cases."""
        return self.path == ("cases",)


def _remarks(key: str, title: Text, model: Any, name_key: str | None = None) -> EntrySection:
    return EntrySection(("remarks", key), title, Text("Add", "追加"), model, name_key)


_ALL = [
    EntrySection(("facts",), Text("Questions", "質問"), Text("Add a question", "質問を追加"), Fact),
    EntrySection(("goals",), Text("Goals", "評価項目"), Text("Add a goal", "評価項目を追加"), Goal),
    EntrySection(
        ("rules",), Text("Rules", "ルール"), Text("Add a rule", "ルールを追加"), Rule, "id"
    ),
    EntrySection(("causes",), Text("Causes", "損傷原因"), Text("Add a cause", "原因を追加"), Cause),
    EntrySection(
        ("summaries",), Text("Summaries", "集約"), Text("Add a summary", "集約を追加"), Summary
    ),
    EntrySection(
        ("solvers",), Text("Inputs of solvers", "ソルバーの入力"), Text("Add", "追加"), SolverUse
    ),
    EntrySection(
        ("cases",),
        Text("Test cases", "テスト事例"),
        Text("Add a test case", "テスト事例を追加"),
        RuleCase,
        "name",
    ),
    _remarks("damage", Text("Words for damage", "損傷を表す語"), vocabulary.DamageWords),
    _remarks("members", Text("Words for members", "部材を表す語"), vocabulary.MemberWords),
    _remarks("pieces", Text("Words for pieces of members", "部位を表す語"), vocabulary.Phrases),
    _remarks("degrees", Text("Words of degree", "程度を表す語"), vocabulary.Phrases),
    _remarks(
        "qualifiers",
        Text("Words for extent and place", "範囲・位置を表す語"),
        vocabulary.QualifierWords,
    ),
    _remarks("grammar", Text("Joining words", "文法上の語"), vocabulary.Phrases),
    _remarks(
        "examples", Text("Test sentences", "テスト用の例文"), vocabulary.RemarkExample, "text"
    ),
    EntrySection((), Text("Settings", "設定"), Text(), MainFile),
]
SECTIONS = {section.id: section for section in _ALL}
_NOT_SETTINGS = {"format", "id", "for_each", *(section.path[0] for section in _ALL if section.path)}
SETTING_KEYS = sorted(
    (key for key in MainFile.model_fields if key not in _NOT_SETTINGS),
    key=lambda key: key not in ("title", "notice"),
)


def section_named(name: str) -> EntrySection:
    """Return a section by its id. Raises NotFound."""
    if name not in SECTIONS:
        message = Text("the rules have no section {name}", "ルールに {name} という区分はありません")
        raise NotFound(message.format(name=quote(name)) + suggest(name, SECTIONS))
    return SECTIONS[name]
