"""The base class of every file format. It records line numbers and reports all faults at once."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    PlainValidator,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from spansage.engine.errors import (
    MAX_FAULTS_COLLECTED,
    Fault,
    InputError,
    Place,
    error_text,
    nearest,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.reading.yaml_reader import place_of
from spansage.engine.text import Text

# By pydantic's error type, or by the first word of it.
_VALIDATION_JA = {
    "missing": "必要な値がありません",
    "extra_forbidden": "このキーは使えません",
    "greater_than": "{gt} より大きい値にしてください",
    "greater_than_equal": "{ge} 以上の値にしてください",
    "less_than": "{lt} より小さい値にしてください",
    "less_than_equal": "{le} 以下の値にしてください",
    "multiple_of": "{multiple_of} の倍数にしてください",
    "too_short": "{min_length}個以上必要です",
    "too_long": "{max_length}個以下にしてください",
    "string_too_short": "{min_length}文字以上で入力してください",
    "string_too_long": "{max_length}文字以下で入力してください",
    "string_pattern_mismatch": "使えない文字があるか、書式が違います",
    "union_tag_invalid": "{expected_tags} のいずれかを指定してください",
    "union_tag_not_found": "種類を示す {discriminator} がありません",
    "string": "文字列で入力してください",
    "int": "整数で入力してください",
    "float": "数値で入力してください",
    "finite": "有限の数値で入力してください",
    "bool": "true または false を指定してください",
    "json": "JSON として読めません",
    **dict.fromkeys(("literal", "enum"), "{expected} のいずれかを指定してください"),
    **dict.fromkeys(("date", "datetime"), "日付を 2024-04-01 の形で入力してください"),
    **dict.fromkeys(("list", "tuple", "set"), "[a, b] のようなリストで書いてください"),
    **dict.fromkeys(("model", "dict", "mapping"), "「キー: 値」の形で書いてください"),
}


def _text(value: Any) -> Text:
    if isinstance(value, Text):
        return value
    versions = value if isinstance(value, Mapping) else {"en": value}
    if stray := [key for key in versions if key not in ("en", "ja")]:
        message = Text(
            f"has {quote(stray[0])} where en or ja belongs; put quotes round text with commas",
            f"en または ja を書く位置に {quote(stray[0])} があります。"
            "カンマを含む文は引用符で囲んでください",
        )
        raise ValueError(message)
    if not all(isinstance(version, str | int | float) for version in versions.values()):
        message = Text(
            "must be text, or {en: …, ja: …}",
            "文字列、または {en: …, ja: …} の形で書いてください",
        )
        raise ValueError(message)
    return Text(**{lang: str(version).strip() for lang, version in versions.items()})


TextField = Annotated[Text, PlainValidator(_text, json_schema_input_type=str | Text)]


# The format number, which a program may have saved as text.
FormatOne = Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
FormatTwo = Annotated[
    Literal[1, 2], BeforeValidator(lambda value: int(value) if value in ("1", "2") else value)
]


class _Broken:
    """A placeholder for an entry whose faults are reported, so that the others are checked too."""


class Model(BaseModel):
    """An immutable entry of a file. Unknown keys are refused."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )
    _written: Any = PrivateAttr(default=None)

    @property
    def written(self) -> Any:
        """The YAML mapping that this entry was read from, with the position of each value."""
        return self._written

    def place(self, *path: str | int) -> Place | None:
        """Return the file and line of this entry, or of the value at `path` in it."""
        return place_of(self._written, *path)

    def fault(self, message: Text, *path: str | int, code: str = "invalid") -> Fault:
        """Return a fault at this entry, or at the value at `path` in it."""
        return Fault(message, self.place(*path), code)

    @model_validator(mode="wrap")
    @classmethod
    def _collect_faults(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Any:
        faults = info.context
        if faults is None or not isinstance(data, Mapping):
            return handler(data)
        try:
            model = handler(cls._with_known_keys(data, faults))
        except ValidationError as error:
            faults.extend(_fault(data, detail) for detail in error.errors())
            return _Broken()
        model._written = data
        return model if _drop_broken_entries(model) else _Broken()

    @classmethod
    def _with_known_keys(cls, data: Mapping[str, Any], faults: list[Fault]) -> dict[str, Any]:
        """Report unknown keys. Read each as the key that it resembles, to avoid more faults."""
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        known = {key: value for key, value in data.items() if key in keys}
        for key in data:
            if key not in keys and len(faults) < MAX_FAULTS_COLLECTED:
                message = Text(f"unknown key {quote(key)}", f"キー {quote(key)} は使えません")
                faults.append(Fault(message + suggest(str(key), keys), place_of(data, key)))
                if meant := nearest(str(key), keys):
                    known.setdefault(meant, data[key])
        return known


class Sourced(Model):
    """An entry that can give its reason and its source."""

    because: TextField = Field(default=Text(), description="The reason, shown in explanations.")
    source: TextField = Field(default=Text(), description="Where this knowledge comes from.")


def _drop_broken_entries(model: Model) -> bool:
    """Take broken entries out of the model's collections. False if it lacks a required part."""
    for name, value in vars(model).items():
        if isinstance(value, list):
            value[:] = [item for item in value if not isinstance(item, _Broken)]
        elif isinstance(value, dict):
            for key in [key for key, item in value.items() if isinstance(item, _Broken)]:
                del value[key]
        elif isinstance(value, _Broken):
            field = type(model).model_fields[name]
            if field.is_required():
                return False
            vars(model)[name] = field.get_default(call_default_factory=True)
    return True


def validation_text(detail: Any) -> Text:
    """Return what one of pydantic's `errors()` says is wrong, without its place or value."""
    kind, context = detail["type"], detail.get("ctx", {})
    if kind == "value_error" and isinstance(context.get("error"), BaseException):
        return error_text(context["error"])
    limits = {k: f"{v:g}" if isinstance(v, float) else str(v) for k, v in context.items()}
    limits["expected"] = limits.get("expected", "").replace("' or '", "', '").replace(" or ", ", ")
    wanted = _VALIDATION_JA.get(kind) or _VALIDATION_JA.get(kind.partition("_")[0])
    return Text(detail["msg"], (wanted or "値の形式が正しくありません").format_map(limits))


def _fault(data: Any, detail: Any) -> Fault:
    path = [key for key in detail["loc"] if key != "[key]"]
    name = ".".join(key for key in path if isinstance(key, str))
    cause, prefix = validation_text(detail), f"{name}：" if name else ""
    if detail["type"] == "missing" and isinstance(path[-1], str):
        message = Text(f"{quote(name)} is missing", f"{quote(name)} がありません")
    elif detail["type"] == "value_error":
        message = Text(f"{name} {cause}".strip(), prefix + cause["ja"])
    else:
        wanted = cause.en.removeprefix("Input ")
        if detail["type"] in ("model_type", "dict_type"):
            wanted = "should be a set of key: value entries"
        found = Text("nothing", "空欄") if detail["input"] is None else Text(quote(detail["input"]))
        message = Text(
            f"{name}: {wanted}, found {found}", f"{prefix}{cause.ja}（入力値：{found['ja']}）"
        )
    return Fault(message, place_of(data, *path))


M = TypeVar("M", bound=Model)


def collect(model: type[M], data: Any, file: str, faults: list[Fault]) -> M | None:
    """Return the valid part of `data` as a model, and add what is wrong to `faults`."""
    if not isinstance(data, Mapping):
        found = Text(f"found {quote(data)}", f"{quote(data)} と書かれています")
        message = Text(
            "expected key: value entries, but {found}",
            "「キー: 値」の形の記述が必要ですが、{found}",
        ).format(found=Text("it is empty", "内容が空です") if data is None else found)
        faults.append(Fault(message, Place(file, 1)))
        return None
    result = model.model_validate(data, context=faults)
    return result if isinstance(result, model) else None


def validate(model: type[M], data: Any, file: str) -> M:
    """Return `data` as a model. Raises InputError with every fault."""
    faults: list[Fault] = []
    result = collect(model, data, file, faults)
    raise_faults(faults)
    assert result is not None
    return result


def refuse_newer_format(data: Any, kind: str | Text, newest: int) -> None:
    """Refuse a file of a newer format. Call it first: such a file may have unknown keys."""
    version = data.get("format") if isinstance(data, Mapping) else None
    if isinstance(version, int | float) and version > newest:
        message = Text(
            f"this {kind} has format {version}, and this release reads up to format {newest}; "
            "upgrade Spansage",
            f"このファイルは形式 {version} ですが、"
            f"この版で読めるのは形式 {newest} までです。Spansage を更新してください",
        )
        raise InputError(message, place_of(data, "format"))
