"""A study's states, treatments and losses, with what it leaves out taken from its defaults."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from spansage.engine.errors import Fault, InputError, quote, raise_faults
from spansage.engine.reading.models import Model, refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import read_yaml
from spansage.engine.text import Text
from spansage.library import SHIPPED_KBS
from spansage.numerics.arrays import Array
from spansage.solvers.files import StudyFiles
from spansage.solvers.planning.programme.schema import (
    ALL_STATES,
    CareKeys,
    ProgrammeDefaults,
    ProgrammeStudy,
    TreatmentEntry,
)
from spansage.solvers.planning.records.states import StateScale

SHIPPED_DEFAULTS = ("japan", "nbi")
DEFAULTS_FORMAT = 1
ROUNDING = 0.002  # by which probabilities may miss a sum of 1

_MISSING = Text(
    "{key} is missing; give it, or name the defaults to take it from (defaults: japan or nbi)",
    "{key} がありません。値を指定するか、既定値（defaults: japan または nbi）を指定してください",
)
_NO_VALUE = Text(
    "{key} has no value for the state {state}", "{key} に状態 {state} の値がありません"
)
_TWICE = Text("{key} gives the state {state} twice", "{key} に状態 {state} が2回あります")
NOT_ONE = Text(
    "the probabilities of {what} sum to {total:.6g}, not 1",
    "{what} の確率の合計が1ではなく{total:.6g}です",
)


def defaults_path(name: str) -> Path:
    """Return the file of shipped defaults."""
    return SHIPPED_KBS / "programme" / f"{name}.yaml"


def parse_defaults(data: Any, file: str) -> ProgrammeDefaults:
    """Validate the YAML data of a file of defaults."""
    refuse_newer_format(data, "study", DEFAULTS_FORMAT)
    return validate(ProgrammeDefaults, data, file)


def load_defaults(
    study: ProgrammeStudy, files: StudyFiles, fitting: str
) -> ProgrammeDefaults | None:
    """Return the study's defaults, or else those `fitting` its bridges, unless it needs none."""
    deteriorates = study.transitions or study.deterioration
    is_whole = study.states and study.loss_per_m2 and study.treatments and deteriorates
    if not (name := study.defaults or ("" if is_whole else fitting)):
        return None
    is_shipped = name in SHIPPED_DEFAULTS
    path = defaults_path(name) if is_shipped else files.find(name, study.place("defaults"))
    defaults = parse_defaults(read_yaml(path), str(path))
    is_other_scale = study.states and study.states != defaults.states
    return None if is_other_scale and not study.defaults else defaults


@dataclass(frozen=True)
class CareSettings:
    """Each key of CareKeys, from the study or else from its defaults."""

    study: ProgrammeStudy
    defaults: ProgrammeDefaults | None

    def owner(self, key: str) -> CareKeys:
        """Return the file that gives a key."""
        is_own = key in self.study.model_fields_set and getattr(self.study, key) is not None
        return self.study if is_own or self.defaults is None else self.defaults

    def __getitem__(self, key: str) -> Any:
        return getattr(self.owner(key), key)

    def required(self, key: str) -> Any:
        """Return a key's value. Raise InputError if neither file gives one."""
        if (value := self[key]) is None:
            raise InputError(_MISSING.format(key=key), self.study.place())
        return value

    def assumed(self, unused: set[str]) -> list[Text]:
        """Return what the defaults say of each key that was taken from them."""
        said = self.defaults.assumptions if self.defaults else {}
        keys = [key for key in said if key in CareKeys.model_fields and key not in unused]
        return [said[key] for key in keys if self.owner(key) is self.defaults]

    @cached_property
    def scale(self) -> StateScale:
        """The states, best first."""
        return StateScale(self.required("states"), self.owner("states").place("states"))

    @property
    def treatments(self) -> dict[str, TreatmentEntry]:
        """The treatments by name."""
        return self.required("treatments")

    def state(self, key: str) -> int | None:
        """Return the number of the state that a key names, if it names one."""
        label = self[key]
        return None if label is None else self.scale.number(label, self.owner(key).place(key))

    @cached_property
    def deadlines(self) -> dict[int, int]:
        """The years allowed, by the number of the state."""
        return self._numbered(self.owner("deadlines"), self["deadlines"], "deadlines")

    @cached_property
    def loss(self) -> Array:
        """The yearly loss per square metre in each state."""
        return self._by_state(
            self.owner("loss_per_m2"), self.required("loss_per_m2"), "loss_per_m2"
        )

    @cached_property
    def unit_costs(self) -> Array:
        """The cost per square metre of each treatment in each state."""
        entries = self.treatments.values()
        return np.array([self._by_state(each, each.cost_per_m2, "cost_per_m2") for each in entries])

    @cached_property
    def effects(self) -> Array:
        """Each treatment's matrix, from the state before it to the state after."""
        effects = np.tile(np.eye(len(self.scale)), (len(self.treatments), 1, 1))
        for effect, (name, entry) in zip(effects, self.treatments.items(), strict=True):
            for before, outcomes in self._numbered(entry, entry.effect, "effect").items():
                if abs((total := sum(outcomes.values())) - 1) > ROUNDING:
                    what = f"{name}.effect.{self.scale.names[before]}"
                    raise InputError(NOT_ONE.format(what=what, total=total), entry.place("effect"))
                effect[before] = 0
                for after, probability in self._numbered(entry, outcomes, "effect").items():
                    effect[before, after] = probability / total
        return effects

    def matrix(self, entry: Any) -> Array:
        """Return an entry's `transitions`. Raise InputError for each row that is not whole."""
        rows, size = entry.transitions, len(self.scale)
        if len(rows) != size or any(len(row) != size for row in rows):
            message = Text(
                f"transitions needs {size} rows of {size} numbers, one for each state",
                f"transitions は、状態の数に合わせて{size}行{size}列としてください",
            )
            raise InputError(message, entry.place("transitions"))
        raise_faults(self._unbalanced(entry, rows))
        return np.array(rows) / np.sum(rows, axis=1, keepdims=True)

    def _unbalanced(self, entry: Model, rows: list[list[float]]) -> Iterator[Fault]:
        for number, row in enumerate(rows):
            if abs(sum(row) - 1) > ROUNDING + 1e-12:
                state = quote(self.scale.names[number])
                what = Text(
                    f"the row of state {state} in transitions", f"transitions の状態 {state} の行"
                )
                yield entry.fault(NOT_ONE.format(what=what, total=sum(row)), "transitions", number)

    def _numbered(self, entry: Model, values: Mapping[str, Any], key: str) -> dict[int, Any]:
        numbered: dict[int, Any] = {}
        for label, value in values.items():
            number = self.scale.number(label, entry.place(key, label) or entry.place(key))
            if numbered.setdefault(number, value) != value:
                raise InputError(_TWICE.format(key=key, state=quote(label)), entry.place(key))
        return numbered

    def _by_state(self, entry: Model, values: Mapping[str, float], key: str) -> Array:
        if list(values) == [ALL_STATES]:
            return np.full(len(self.scale), values[ALL_STATES])
        numbered = self._numbered(entry, values, key)
        raise_faults(
            entry.fault(_NO_VALUE.format(key=key, state=quote(name)), key)
            for number, name in enumerate(self.scale.names)
            if number not in numbered
        )
        return np.array([numbered[number] for number in range(len(self.scale))])
