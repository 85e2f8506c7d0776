"""The base of every file format's schema: it knows its lines and reports all faults at once."""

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
    nearest,
    quote,
    raise_faults,
    suggest,
)
from spansage.engine.reading.yaml_reader import place_of
from spansage.engine.text import Text


def _text(value: Any) -> Text:
    if isinstance(value, Text):
        return value
    versions = value if isinstance(value, Mapping) else {"en": value}
    if stray := [key for key in versions if key not in ("en", "ja")]:
        raise ValueError(
            f"has {quote(stray[0])} where en or ja belongs; put quotes round text with commas"
        )
    if not all(isinstance(version, str | int | float) for version in versions.values()):
        raise ValueError("must be text, or {en: …, ja: …}")
    return Text(**{lang: str(version).strip() for lang, version in versions.items()})


TextField = Annotated[Text, PlainValidator(_text, json_schema_input_type=str | Text)]


# 1, also where a program has saved it as text.
FormatOne = Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
FormatTwo = Annotated[
    Literal[1, 2], BeforeValidator(lambda value: int(value) if value in ("1", "2") else value)
]


class _Broken:
    """Stands for an entry whose faults are reported already, so that its siblings get checked."""


class Model(BaseModel):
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
        """The YAML mapping that this was read from, with the spot of each value."""
        return self._written

    def place(self, *path: str | int) -> Place | None:
        return place_of(self._written, *path)

    def fault(self, message: str, *path: str | int, code: str = "invalid") -> Fault:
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
        """Report stray keys, and read each as the key it resembles so it is not also missed."""
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        known = {key: value for key, value in data.items() if key in keys}
        for key in data:
            if key not in keys and len(faults) < MAX_FAULTS_COLLECTED:
                message = f"unknown key {quote(key)}{suggest(str(key), keys)}"
                faults.append(Fault(message, place_of(data, key)))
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


def _fault(data: Any, detail: Any) -> Fault:
    path = [key for key in detail["loc"] if key != "[key]"]
    name = ".".join(key for key in path if isinstance(key, str))
    if detail["type"] == "missing" and isinstance(path[-1], str):
        message = f"{quote(name)} is missing"
    elif detail["type"] == "value_error":
        message = f"{name} {detail['ctx']['error']}".strip()
    else:
        wanted = detail["msg"].removeprefix("Input ")
        if detail["type"] in ("model_type", "dict_type"):
            wanted = "should be a set of key: value entries"
        found = "nothing" if detail["input"] is None else quote(detail["input"])
        message = f"{name}: {wanted}, found {found}"
    return Fault(message, place_of(data, *path))


M = TypeVar("M", bound=Model)


def collect(model: type[M], data: Any, file: str, faults: list[Fault]) -> M | None:
    """As much of `data` as is valid. What is wrong with the rest goes to `faults`."""
    if not isinstance(data, Mapping):
        found = "it is empty" if data is None else f"found {quote(data)}"
        faults.append(Fault(f"expected key: value entries, but {found}", Place(file, 1)))
        return None
    result = model.model_validate(data, context=faults)
    return result if isinstance(result, model) else None


def validate(model: type[M], data: Any, file: str) -> M:
    faults: list[Fault] = []
    result = collect(model, data, file, faults)
    raise_faults(faults)
    assert result is not None
    return result


def refuse_newer_format(data: Any, kind: str, newest: int) -> None:
    """Called before any other check, since a newer format may have keys unknown to this one."""
    version = data.get("format") if isinstance(data, Mapping) else None
    if isinstance(version, int | float) and version > newest:
        raise InputError(
            f"this {kind} has format {version}, and this release reads up to format {newest}; "
            "upgrade Spansage",
            place_of(data, "format"),
        )
