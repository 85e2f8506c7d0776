"""The description of a form, from which the page builds it. It is made from the loader's models.

So a key that the language gains has a field at once. `_WIDGETS` gives some keys a better one.
"""

from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from spansage.authoring.entries.sections import EntrySection
from spansage.authoring.entries.words import VALUE_LABELS, field_help, field_label
from spansage.engine.text import Language, Text

Widget = dict[str, Any]


def _pick(names: str) -> Widget:
    return {"widget": "pick", "names": names}


def _picks(names: str) -> Widget:
    return {"widget": "picks", "names": names}


def _by(names: str, item: Widget) -> Widget:
    """Return a mapping whose keys are picked from a list."""
    return {"widget": "map", "names": names, "item": item}


_NUMBER, _WORDS, _ANSWER = {"widget": "number"}, {"widget": "words"}, {"widget": "answer"}
_CONDITION = {"widget": "condition"}
_ANSWERS = _by("facts", _ANSWER)
_MEMBER = {"type": _pick("types"), "id": {"widget": "word"}, "facts": _ANSWERS}
# By "Model.key", or by the key alone.
_WIDGETS: dict[str, Widget] = {
    **dict.fromkeys(("Rule.if", "Goal.if", "RuleTable.if", "Need.if", "ask_if"), _CONDITION),
    **dict.fromkeys(("Fact.of", "Goal.of"), _picks("types_or_all")),
    **dict.fromkeys(
        ("Effects.verdict", "out_of_scope_from", "severest_class", "severe_from"), _pick("classes")
    ),
    **dict.fromkeys(
        ("Effects.ask", "asks", "group_by", "inputs", "Summary.facts"), _picks("facts")
    ),
    **dict.fromkeys(("Checklist.facts", "forecasts", "results"), _picks("facts")),
    **dict.fromkeys(("fact", "different", "screening", "due_age", "measurement"), _pick("facts")),
    **dict.fromkeys(
        ("updated_life", "limit_age", "plan_outlook", "plan_age", "best_interval"), _pick("facts")
    ),
    **dict.fromkeys(("set", "given", "Expectation.facts", "RemarkExample.facts"), _ANSWERS),
    **dict.fromkeys(("supports", "opposes"), _by("causes", _NUMBER)),
    **dict.fromkeys(("fires", "silent"), _picks("rules")),
    **dict.fromkeys(("like", "worse_than"), _pick("cases")),
    **dict.fromkeys(("complete", "in_scope"), _pick("yes_no")),
    "Fact.choices": {"widget": "choices"},
    "Fact.terms": {"widget": "terms"},
    "Fact.picture": {"widget": "picture"},
    "Fact.keywords": {"widget": "map", "item": _WORDS},
    "Fact.worse": _pick("worse"),
    "Fact.part": _pick("parts"),
    "Goal.part": _pick("parts"),
    "Link.influence": _pick("influence"),
    "Link.reliability": _pick("reliability"),
    "RuleTable.rules": {"widget": "grid"},
    "Need.members": _picks("types"),
    "MemberWords.type": _pick("types"),
    "any_of": {"widget": "list", "item": _picks("facts")},
    "each": _by("facts", {"widget": "list", "item": _ANSWER, "is_row": True}),
    "class": _picks("classes_or_none"),
    "Expectation.members": {"widget": "map", "item": _picks("classes_or_none")},
    "Expectation.causes": _picks("causes") | {"keeps_empty": True},
    "advice": _picks("advice"),
    "falls": _picks("goals"),
    "scores": _by("goals", {"widget": "tuple", "items": [_NUMBER, _NUMBER]}),
    "ClassCalibration.rules": _by("rules", _NUMBER),
    "Actions.of": _by("parts", _picks("goals")),
    "RemainingLife.of": _by("parts", _pick("goals")),
}
# The keys that a form always shows, in this order. The others are added from a list.
_USUAL = {
    "Fact": ("label", "ask", "help", "choices", "unit", "range", "worse", "terms", "picture"),
    "Goal": ("label", "tables", "from"),
    "RuleTable": ("label", "id", "rules"),
    "TableRule": (),
    "Link": ("influence", "reliability", "required"),
    "Rule": ("if", "then", "because"),
    "Effects": ("verdict", "advise"),
    "Verdict": ("classes", "needs"),
    "VerdictClass": ("label",),
    "Need": ("label", "any_of"),
    "Cause": ("label", "test", "remedy"),
    "RuleCase": ("name", "given", "expect"),
    "Expectation": ("class",),
    "MemberWords": ("words",),
    "DamageWords": ("words", "grades"),
    "QualifierWords": ("words", "fact", "value"),
    "MemberType": ("label", "code"),
    "SolverUse": ("inputs",),
}
# Other fields edit these.
_HIDDEN = {"Rule.id", "Fact.type", "Fact.pictures", "TableRule.if", "TableRule.then"}
_LAST = ("because", "source", "fixed", "waive")


def form_of(section: EntrySection, name: str, lang: Language) -> Widget:
    """Return the description of the form for an entry of a section."""
    if section.path:
        return _widget(section.model, lang)
    return _field(section.model, name, section.model.model_fields[name], lang)


def _bare(annotation: Any) -> Any:
    """Return a type without its constraints, and without None."""
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        kinds = [kind for kind in get_args(annotation) if kind is not NoneType]
        return _bare(kinds[0]) if len(kinds) == 1 else Any
    return annotation


def _options(annotation: Any, lang: Language) -> list[tuple[str, str]] | None:
    if get_origin(kind := _bare(annotation)) is not Literal:
        return None
    return [(value, VALUE_LABELS.get(value, Text(value))[lang]) for value in get_args(kind)]


def _widget(annotation: Any, lang: Language) -> Widget:
    kind = _bare(annotation)
    origin, parts = get_origin(kind), get_args(kind)
    if options := _options(kind, lang):
        return {"widget": "pick", "options": options}
    if origin is dict:
        return {
            "widget": "map",
            "options": _options(parts[0], lang),
            "item": _widget(parts[1], lang),
        }
    if origin is tuple:
        return {"widget": "tuple", "items": [_widget(part, lang) for part in parts]}
    if origin is list:
        item = _widget(parts[0], lang)
        if item["widget"] in ("word", "pick"):
            return item | {"widget": item["widget"] + "s"}
        return {"widget": "list", "item": item, "is_row": item["widget"] in ("number", "tuple")}
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return _group(kind, lang)
    plain = {Text: "text", bool: "tick", int: "number", float: "number", str: "word"}
    return {"widget": plain.get(kind, "scalar")}


def _group(model: type[BaseModel], lang: Language) -> Widget:
    name = model.__name__
    declared = {field.alias or key: field for key, field in model.model_fields.items()}
    usual = _USUAL.get(name, [key for key, field in declared.items() if field.is_required()])
    keys = [key for key in declared if f"{name}.{key}" not in _HIDDEN]
    fields = [
        _field(model, key, declared[key], lang)
        | {"is_usual": key in usual or not (usual or name in _USUAL or key in _LAST)}
        for key in dict.fromkeys([*usual, *sorted(keys, key=lambda key: key in _LAST)])
    ]
    order = sorted(declared, key=lambda key: key in _LAST)
    return {"widget": "fact" if name == "Fact" else "group", "fields": fields, "order": order}


def _field(model: type[BaseModel], key: str, field: Any, lang: Language) -> Widget:
    name = model.__name__
    widget = _WIDGETS.get(f"{name}.{key}") or _WIDGETS.get(key) or _widget(field.annotation, lang)
    match name, key:
        case "Goal", "from":
            widget = widget | {"names": "goals", "starts_filled": True}
        case "RuleTable", "rules":
            widget = widget | {"item": _widget(get_args(field.annotation)[0], lang)}
        case "RuleCase", "members":
            fields = [
                each | {"key": k, "label": field_label("", k)[lang], "is_usual": True}
                for k, each in _MEMBER.items()
            ]
            widget = widget | {"item": {"widget": "group", "fields": fields, "order": [*_MEMBER]}}
    return widget | {
        "key": key,
        "label": field_label(name, key)[lang],
        "help": field_help(name, key)[lang],
        "default": field.default if isinstance(field.default, bool | float | str) else None,
    }
