"""What a knowledge base's files may contain. docs/rule-language.md is the guide to it."""

import re
import unicodedata
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from spansage.engine.errors import quote
from spansage.engine.language.calibration import ClassCalibration
from spansage.engine.language.maintenance import MaintenancePolicy
from spansage.engine.reading.models import FormatTwo, Model, Sourced, TextField
from spansage.engine.reading.yaml_reader import YamlList, YamlMap
from spansage.engine.remarks.vocabulary import Vocabulary
from spansage.engine.text import Text

FORMAT = 2
MEMBER = "member"  # the built-in fact that holds a member's type
ALL_TYPES = "all"
YES_NO = {"no": Text("No", "いいえ"), "yes": Text("Yes", "はい")}
PICTURE_NAME = re.compile(r"\w[\w-]{0,79}\.(svg|png|jpe?g)")
SHAPE_SIZES = {"triangle": 3, "trapezoid": 4, "gaussian": 2, "s": 2, "z": 2, "pi": 4}


def word(value: Any) -> Any:
    """Return a choice as text. YAML reads true, false and 1956 as booleans and numbers."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, int | float) else value


def _has_keyword(answer: str, keyword: str) -> bool:
    """Return whether the answer has the keyword. A Latin one must be a whole word."""
    answer, keyword = (unicodedata.normalize("NFKC", text).casefold() for text in (answer, keyword))
    if not keyword.isascii():
        return keyword in answer
    return bool(re.search(rf"(?<![a-z]){re.escape(keyword)}(?![a-z])", answer))


def _name(value: str) -> str:
    if not re.fullmatch(r"\w[\w-]{0,79}", value):
        message = Text(
            f"{quote(value)} is not a name: use letters, digits and underscores",
            f"{quote(value)} は名前に使えません。文字、数字、アンダースコアで書いてください",
        )
        raise ValueError(message)
    return value


def _words(value: Any) -> Any:
    return [word(item) for item in (value if isinstance(value, list) else [value])]


def _choices(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    names = [str(name) for name in _words(value)]
    if len(set(names)) < len(names):
        raise ValueError(Text("has a choice twice", "同じ選択肢が2回あります"))
    return {name: name.replace("_", " ") for name in names}


def _rising(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    if any(left[0] >= right[0] for left, right in pairwise(points)):
        message = Text("must list its points by rising value", "点は値の小さい順に並べてください")
        raise ValueError(message)
    return points


def _low_to_high(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        message = Text("must run from low to high", "小さい値、大きい値の順に書いてください")
        raise ValueError(message)
    return ends


def _term(value: Any) -> Any:
    """Read a bare list as a term's points."""
    if not isinstance(value, list):
        return value
    term: dict[str, Any] = YamlMap(value.place) if isinstance(value, YamlList) else {}
    term["points"] = value
    return term


def _picture(name: str) -> str:
    if name and not PICTURE_NAME.fullmatch(name):
        message = Text(
            f"{quote(name)} is not the name of an SVG, PNG or JPEG file in the folder pictures",
            f"{quote(name)} は pictures フォルダーの SVG、PNG、JPEG のファイル名ではありません",
        )
        raise ValueError(message)
    return name


def _reason(text: Text) -> Text:
    if not text:
        raise ValueError(Text("needs a reason", "理由を書いてください"))
    return text


WaivableCode = Literal[
    "gap",
    "conflict",
    "non_monotonic",
    "subsumed",
    "unreachable",
    "unused",
    "uncovered_range",
    "missing_translation",
    "missing_source",
]
Name = Annotated[str, AfterValidator(_name)]
Picture = Annotated[str, AfterValidator(_picture)]
Words = Annotated[
    list[str],
    Field(min_length=1),
    BeforeValidator(_words, json_schema_input_type=str | bool | int | list[str | bool | int]),
]
Fraction = Annotated[float, Field(ge=0, le=1)]
Mass = Annotated[float, Field(gt=0, lt=1)]
Soundness = Annotated[float, Field(ge=0, le=100)]
Width = Annotated[float, Field(ge=0, le=1000)]
Points = Annotated[list[tuple[float, float]], Field(min_length=2), AfterValidator(_rising)]
Degrees = Annotated[list[tuple[float, Fraction]], Field(min_length=1), AfterValidator(_rising)]


class Waivable(Sourced):
    """An entry at which findings of `check` can be waived."""

    waive: dict[WaivableCode, Annotated[TextField, AfterValidator(_reason)]] = Field(
        default={}, description="Findings of `check` to accept here, each with its reason."
    )


class Term(Model):
    """A fuzzy term: [value, degree] points, or one named shape with its parameters."""

    points: Degrees | None = None
    shape: Literal["triangle", "trapezoid", "gaussian", "s", "z", "pi"] | None = None
    at: list[float] = []
    label: TextField = Text()


class Fact(Waivable):
    """A choice (best first), a yes/no, a calendar year or a number."""

    label: TextField = Text()
    ask: TextField = Field(default=Text(), description="The question.")
    help: TextField = Field(default=Text(), description="What to look for.")
    picture: Picture = Field(default="", description="A file in the folder pictures.")
    pictures: dict[Name, Picture] = Field(default={}, description="A picture for each choice.")
    aliases: Words = Field(default=[], description="Other headers that a table may give it.")
    part: Name | None = None
    of: Words = Field(default=[], description="The types of member that have it, or all.")
    optional: bool = Field(default=False, description="Accepted in a case, but not asked for.")
    type: Literal["yes_no", "year", "whole_number"] | None = None
    past: bool = Field(default=False, description="A year that cannot be later than this one.")
    choices: Annotated[
        dict[Name, TextField],
        BeforeValidator(_choices, json_schema_input_type=list[str | int] | dict[str, TextField]),
    ] = {}
    keywords: dict[Name, Words] = Field(
        default={}, description="For each choice, the words that show it in a longer answer."
    )
    ordered: bool = Field(
        default=True, description="Whether each choice is worse than the one before."
    )
    unit: str | None = None
    range: Annotated[tuple[float, float], AfterValidator(_low_to_high)] | None = None
    worse: Annotated[Literal["higher", "lower", "yes", "no"] | None, BeforeValidator(word)] = None
    terms: dict[
        Name, Annotated[Term, BeforeValidator(_term, json_schema_input_type=Degrees | Term)]
    ] = {}
    formula: str | None = Field(
        default=None, description="Arithmetic on other facts, such as a - b."
    )
    solver: Words = Field(default=[], description="The solvers that may supply it.")
    fixed: bool = Field(default=False, description="Learning never moves its terms.")

    @cached_property
    def options(self) -> dict[str, Text]:
        """The choices or yes and no, best first; empty for a number."""
        if self.type != "yes_no":
            return self.choices
        return dict(reversed(YES_NO.items())) if self.worse == "no" else YES_NO

    def choice_by_keyword(self, answer: str) -> int | None:
        """Return the position of the last choice that has a keyword in the answer."""
        found = [
            position
            for position, choice in enumerate(self.options)
            if any(_has_keyword(answer, keyword) for keyword in self.keywords.get(choice, ()))
        ]
        return max(found, default=None)

    @cached_property
    def best(self) -> float | None:
        """The best value, if the fact has a direction."""
        if not self.direction:
            return None
        return 0.0 if self.range is None else self.range[self.direction < 0]

    def belongs_to(self, member_type: str) -> bool:
        """Return whether members of that type have this fact."""
        return member_type in self.of or ALL_TYPES in self.of

    @cached_property
    def term_names(self) -> list[str]:
        """The names of the choices or fuzzy terms, which a rule table can test."""
        return list(self.options or self.terms)

    @cached_property
    def direction(self) -> int:
        """1 if a higher value (or later choice) is worse, -1 if a lower is, 0 if neither."""
        if self.options:
            return int(self.ordered)
        return {"higher": 1, "lower": -1}.get(self.worse or "", 0)


class Conclusion(Model):
    """A Π function over soundness (Morikawa 1994, eq. 2.3)."""

    peak: Soundness = Field(description="The likeliest soundness: 0 is danger, 100 safe.")
    below: Width = Field(description="How far under the peak it could be.")
    above: Width = Field(description="How far over the peak it could be.")


class TableRule(Waivable):
    """A fuzzy rule: terms of facts, and the soundness that they indicate."""

    when: dict[str, Words] = Field(alias="if", min_length=1)
    then: Conclusion
    certainty: Fraction | None = None
    fixed: bool = Field(default=False, description="Learning never changes it.")


class RuleTable(Waivable):
    """Fuzzy rules that together give one piece of evidence for a goal."""

    id: Name
    label: TextField = Text()
    when: dict[str, Any] = Field(
        alias="if", default={}, description="It applies only where this holds."
    )
    certainty: Fraction = Field(default=1.0, description="How far the table is trusted.")
    fixed: bool = Field(default=False, description="Learning never changes it.")
    rules: list[TableRule] = Field(min_length=1)

    @cached_property
    def inputs(self) -> list[str]:
        """The facts that the rules test."""
        return list(dict.fromkeys(name for rule in self.rules for name in rule.when))


class Link(Sourced):
    """How a child goal counts in its parent."""

    influence: Name = Field(default="medium", examples=["low", "medium", "high"])
    reliability: Name = Field(default="high", examples=["high", "high_when_unsound", "low"])
    required: bool = Field(default=False, description="The goal stays unknown while this child is.")


class Goal(Waivable):
    """A soundness to assess, from rule tables and child goals."""

    label: TextField = Text()
    part: Name | None = None
    of: Words = Field(default=[], description="The types of member that have it, or all.")
    when: dict[str, Any] = Field(
        alias="if", default={}, description="It applies only where this holds."
    )
    combine: Literal["dempster", "worst"] = "dempster"
    tables: list[RuleTable] = []
    children: dict[str, Link] = Field(alias="from", default={})
    rating: Points | None = None


class Effects(Model):
    """What a forward rule does when it fires."""

    ask: Words = Field(default=[], description="Questions to open.")
    derive: dict[str, Any] = Field(alias="set", default={})
    advise: TextField = Text()
    verdict: Annotated[str | None, BeforeValidator(word)] = None
    out_of_scope: TextField = Text()
    contradiction: TextField = Field(
        default=Text(),
        description="Names findings that cannot all be true, and withholds a full verdict. "
        "With `set`, only where a fact that it sets has another value.",
    )
    supports: dict[str, Mass] = Field(default={}, description="Evidence for causes, from 0 to 1.")
    opposes: dict[str, Mass] = Field(default={}, description="Evidence against causes.")


class Rule(Waivable):
    """A crisp forward rule."""

    id: Name
    when: dict[str, Any] = Field(alias="if", min_length=1)
    then: Effects
    fixed: bool = Field(default=False, description="Learning never changes it.")


class VerdictClass(Model):
    """One class of the verdict."""

    label: TextField = Text()
    meaning: TextField = Text()


class Need(Model):
    """What a full verdict needs: all the facts of any one list, or members of some types."""

    label: TextField
    condition: dict[str, Any] = Field(alias="if", default={}, description="Needed only then.")
    any_of: list[Words] = []
    members: Words = Field(default=[], description="The case needs members of these types.")
    at_least: Annotated[int, Field(ge=1)] | Name = Field(
        default=1, description="How many: a number or a fact."
    )
    different: Name | None = Field(default=None, description="Count only its different values.")
    when: Literal["always", "open", "asked"] = Field(
        default="always",
        description="open: only once a rule opens its first question. "
        "asked: likewise, but a case that does not mention it gets a note instead.",
    )


class Verdict(Waivable):
    """The classes, mildest first, and what must be known for a full verdict."""

    classes: dict[Name, VerdictClass] = Field(min_length=2)
    needs: list[Need] = []
    out_of_scope_from: Annotated[str | None, BeforeValidator(word)] = Field(
        default=None, description="The mildest class that is still given out of scope."
    )


class Curves(Waivable):
    """The curves f(y) and h(y) that carry a child goal into its parent (eq. 2.13, 2.14)."""

    influence: dict[Name, Points] = {}
    reliability: dict[Name, Degrees] = {}


class Pattern(Model):
    """A maintenance action, and the level of each goal that calls for it."""

    label: TextField
    match: Words
    severest_class: str | None = None


class Actions(Sourced):
    """The action patterns, and the goals of each part that they are matched with."""

    of: dict[Name, Words]
    levels: dict[Name, Conclusion]
    patterns: dict[Name, Pattern] = Field(min_length=1)


class RemainingLife(Sourced):
    """The relation between a goal's soundness and the remaining life of its part."""

    of: dict[Name, str]
    factor: float = Field(gt=0, le=100)
    exponent: float = Field(gt=0, le=5)
    scatter: float = Field(ge=0.01, le=2)
    horizon: float = Field(ge=1, le=500)
    bands: list[float] = Field(min_length=1)
    severest_class: str | None = None
    caveat: TextField = Text()


class SolverUse(Sourced):
    """The facts that a solver reads, so that they are derived before it runs."""

    inputs: Words = []


class MemberType(Sourced):
    """A type of member. `code` starts the ids that a consultation proposes."""

    label: TextField = Text()
    code: str = ""
    keywords: Words = Field(default=[], description="Words that show this type in an answer.")
    pieces: Words = Field(
        default=[],
        description="Codes of its pieces. Ids that differ only in these count once.",
    )


class Checklist(Sourced):
    """Member facts that a consultation offers at once. Those not ticked take their best choice."""

    ask: TextField = Field(description="The question above the list.")
    facts: Words


class MemberSettings(Sourced):
    """The types of member that a case may list, and the facts by which results group them."""

    types: dict[Name, MemberType] = Field(min_length=1)
    group_by: Words = []
    checklist: Checklist | None = None


class Cause(Waivable):
    """A possible cause, which rules support or oppose."""

    label: TextField = Text()
    test: TextField = Field(default=Text(), description="The test that would settle it.")
    remedy: TextField = Field(default=Text(), description="Advised where it is likely.")
    likely_from: Mass = Field(default=0.5, description="The support from which it is likely.")


class Summary(Sourced):
    """Facts that a result reports apart from the class, each as the worst of all members."""

    label: TextField = Text()
    note: TextField = Text()
    facts: Words


class Use(Sourced):
    """Another knowledge base, whose rule files this one takes."""

    kb: Name
    files: Words = Field(default=[], description="The files to take. By default, all.")
    leave_out: Words = Field(default=[], description="Ids of facts, goals and rules not to take.")
    of: dict[str, Words] = Field(
        default={}, description="For a part, fact or goal of theirs: our types of member."
    )
    ask_if: dict[str, Any] = Field(
        default={}, description="Their questions on members are asked only where this holds."
    )


class RuleFile(Model):
    """Any file of a knowledge base."""

    format: FormatTwo = 1
    parts: dict[Name, TextField] = {}
    facts: dict[Name, Fact] = {}
    goals: dict[Name, Goal] = {}
    rules: list[Rule] = []
    solvers: dict[Name, SolverUse] = {}
    maintenance: MaintenancePolicy | None = None
    causes: dict[Name, Cause] = {}
    summaries: dict[Name, Summary] = {}
    remarks: Vocabulary | None = None
    for_each: dict[Name, Any] = Field(default={}, description="Lists, by which <name> is repeated.")


class MainFile(RuleFile):
    """kb.yaml: a rule file that also holds the settings of the whole knowledge base."""

    format: FormatTwo
    id: Name
    title: TextField = Text()
    notice: TextField = Text()
    use: list[Use] = []
    members: MemberSettings | None = None
    verdict: Verdict | None = None
    curves: Curves = Field(default_factory=Curves)
    actions: Actions | None = None
    remaining_life: RemainingLife | None = None
    calibration: ClassCalibration | None = None
