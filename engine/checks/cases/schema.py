"""What a file of test cases may contain. docs/authoring.md is the guide to it."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from spansage.engine.language.schema import Name, Words, word
from spansage.engine.reading.models import FormatTwo, Model, Sourced, TextField
from spansage.engine.text import Text

CASES_FORMAT = 2
NO_CLASS_WORD = "none"


def _score_range(value: Any) -> tuple[float, float] | None:
    if value == "unknown":
        return None
    is_pair = isinstance(value, list) and len(value) == 2
    if not (is_pair and all(isinstance(end, int | float) for end in value)):
        message = Text(
            "must be [lowest, highest], or unknown",
            "[最小, 最大] または unknown と書いてください",
        )
        raise ValueError(message)
    if not 0 <= value[0] <= value[1] <= 100:
        message = Text(
            "must run from low to high, between 0 and 100",
            "0〜100 の範囲で、小さい値から順に書いてください",
        )
        raise ValueError(message)
    return float(value[0]), float(value[1])


def _yes_no(value: Any) -> bool:
    if word(value) not in ("yes", "no"):
        raise ValueError(Text("must be yes or no", "yes または no と書いてください"))
    return word(value) == "yes"


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _other_case(value: Any) -> Any:
    return value if isinstance(value, dict) else {"case": value}


ScoreRange = Annotated[
    tuple[float, float] | None,
    PlainValidator(_score_range, json_schema_input_type=tuple[float, float] | str),
]
Causes = Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=str | list[str])]
YesNo = Annotated[bool | None, PlainValidator(_yes_no, json_schema_input_type=bool | str)]


class OtherCase(Model):
    """A milder case, and the goals to compare. Without goals, its class or the top goals."""

    case: str
    goals: Words = []


class Expectation(Model):
    """What the result of a test case must be."""

    classes: Words = Field(alias="class", default=[], description="A class, several, or none.")
    members: dict[str, Words] = Field(default={}, description="By member: its class, as above.")
    governs: str | None = Field(default=None, description="The member that governs, or none.")
    causes: Causes | None = Field(default=None, description="All the likely causes; [] for none.")
    complete: YesNo = Field(default=None, description="Whether enough is known for a full verdict.")
    in_scope: YesNo = None
    scores: dict[str, ScoreRange] = Field(
        default={}, description="By goal: [lowest, highest] or unknown."
    )
    advice: Words = Field(
        default=[], description="The ids of advice rules, or words of their advice."
    )
    fires: Words = Field(default=[], description="The ids of forward rules that must fire.")
    silent: Words = Field(default=[], description="The ids of forward rules that must not fire.")
    asks: Words = Field(default=[], description="Questions that must be open.")
    facts: dict[str, Any] = Field(default={}, description="Values or ranges of derived facts.")
    worse_than: Annotated[
        OtherCase | None, BeforeValidator(_other_case, json_schema_input_type=str | OtherCase)
    ] = None
    falls: Words = Field(
        default=[], description="Goals whose score falls along every list of `each`."
    )


class RuleCase(Sourced):
    """One judgement that the rules must keep making."""

    name: TextField
    id: Name | None = Field(default=None, description="A short name for other cases to refer to.")
    like: str | None = Field(default=None, description="The case whose facts this one starts from.")
    given: dict[str, Any] = {}
    members: list[dict[str, Any]] = Field(
        default=[], description="As in a case file. They are merged by id with those of `like`."
    )
    without: Words = Field(default=[], description="Members of `like` to leave out.")
    each: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(
        default={}, description="Values to try in every combination, each list from best to worst."
    )
    expect: Expectation | None = None


class CasesFile(Model):
    """A file of test cases."""

    format: FormatTwo = 1
    for_each: dict[Name, Any] = Field(default={}, description="Lists, by which <name> is repeated.")
    cases: list[RuleCase]
