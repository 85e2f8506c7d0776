"""The `modal_extraction` solver: modes from the records of a vibration test."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from spansage.engine.errors import InputError, Place, error_text
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.numerics.errors import SolverError
from spansage.numerics.structure.records.ambient import extract_from_response
from spansage.numerics.structure.records.impact import extract_from_transfers
from spansage.numerics.structure.records.results import Extraction, FoundMode
from spansage.numerics.structure.records.transfer import Hit, free_decay, split_hits, transfers
from spansage.numerics.structure.vibration.shapes import amplitude_and_phase
from spansage.solvers.contract import Outcome, Results, Solver, Study
from spansage.solvers.files import StudyFiles
from spansage.solvers.quantities import Frequency, Name, OneOrMany
from spansage.solvers.structure.modal_extraction import report
from spansage.solvers.structure.modal_extraction.records import (
    RecordColumns,
    VibrationRecord,
    read_record,
)

Excitation = Literal["impact", "decay", "ambient"]
Hertz = Annotated[Frequency, Field(ge=0, le=1e6)]

_MIN_FREQUENCY, _MAX_FREQUENCY = 1.0, 80.0  # Hz: the band of a short bridge's first modes
_USABLE_FRACTION = 0.4  # of the sampling rate; anti-aliasing filters cut in above it
_MIN_EXPLAINED = 0.9
_MIN_COHERENCE = 0.8
_MAX_LEFT_MOVING = 0.05

_RESPONSE_ONLY = Text(
    "The load was not measured. A peak may come from a vehicle or a machine rather than the "
    "bridge, modes too close to show two peaks appear as one, and damping is rough.",
    "加振力を測定していません。ピークが車両や機械に由来する場合や、近接したモードが1つに見える"
    "場合があります。減衰定数は概略値です。",
)
_POOR_FIT = Text(
    "The modes explain only {fraction:.0%} of the response. The record is noisy, or the deck did "
    "not answer linearly.",
    "同定したモードで説明できる応答は{fraction:.0%}にとどまります。ノイズが大きいか、"
    "応答が線形でない可能性があります。",
)
_STILL_MOVING = Text(
    "The deck was still moving when a record ended or the next impact came. Low, lightly damped "
    "modes may be missing, or have the wrong damping.",
    "振動が収まる前に記録が終わっているか、次の加振が行われています。減衰の小さい低次モードの"
    "見落としや、減衰定数の誤差が生じている可能性があります。",
)
_INCOHERENT = Text(
    "The impacts disagree at {frequency:.4g} Hz (coherence {coherence:.2f}). If they were at "
    "different points, give each record its point.",
    "{frequency:.4g} Hzで加振ごとの結果が一致しません（コヒーレンス{coherence:.2f}）。"
    "加振点が異なる場合は、記録ごとにpointを指定してください。",
)


class RecordSpec(Model):
    """A record's file. Impacts at the same `point` are averaged."""

    file: str
    point: Name | None = None


def _file_alone(value: Any) -> Any:
    return value if isinstance(value, Mapping) else {"file": value}


class ExtractionStudy(Study):
    """The records of a vibration test, and how to read them."""

    records: Annotated[list[Annotated[RecordSpec, BeforeValidator(_file_alone)]], OneOrMany] = (
        Field(min_length=1, max_length=200)
    )
    excitation: Excitation | None = None
    time: Name | None = None
    time_unit: Literal["s", "ms", "us", "ns"] | None = None
    sampling_rate: Annotated[Hertz, Field(ge=0.1)] | None = None
    force: Name | None = None
    channels: Annotated[list[Name], OneOrMany] = []
    band: tuple[Hertz, Hertz] | None = None


def solve(study: ExtractionStudy, files: StudyFiles) -> Outcome:
    """Extract the modes from the study's records."""
    records = _read(study, files)
    excitation = study.excitation or ("ambient" if records[0].force is None else "impact")
    found = _extract(study, records, excitation)
    if not found.modes:
        raise SolverError(*astuple(report.no_mode_found(found, excitation)))
    results = {
        "excitation": excitation,
        "sampling_rate_hz": records[0].rate,
        "band_hz": found.frequencies[[0, -1]],
        "averages": found.averages,
        "explained": found.explained,
        "channels": records[0].channels,
        "modes": [_mode(found, mode) for mode in found.modes],
        "set_aside": [{"frequency_hz": p.frequency, "reason": p.reason} for p in found.set_aside],
    }
    warnings = [*_warnings(results), *[_STILL_MOVING] * (found.left_moving > _MAX_LEFT_MOVING)]
    warnings += report.peak_warnings(found)
    return Outcome(results, report.blocks(results, found), warnings=warnings)


def _read(study: ExtractionStudy, files: StudyFiles) -> list[VibrationRecord]:
    columns = RecordColumns(
        study.time, study.force, study.channels, study.sampling_rate, study.time_unit
    )
    first, *others = (
        read_record(files.find(spec.file, study.place("records", number)), columns)
        for number, spec in enumerate(study.records)
    )
    for record in others:
        alike = (record.channels, record.unit) == (first.channels, first.unit)
        if not alike or abs(record.rate / first.rate - 1) > 1e-3:
            message = Text(
                f"its channels, their unit or its sampling rate differ from {first.file}",
                f"チャンネル、単位またはサンプリング周波数が {first.file} と異なります",
            )
            raise InputError(message, Place(record.file))
    return [first, *others]


def _band(study: ExtractionStudy, rate: float, excited: float = np.inf) -> tuple[float, float]:
    if study.band is None:
        return _MIN_FREQUENCY, min(_MAX_FREQUENCY, _USABLE_FRACTION * rate, excited)
    if not study.band[0] < study.band[1] <= rate / 2 * (1 + 1e-6):
        message = Text(
            f"the band must rise, and end by half the sampling rate: {rate / 2:.4g} Hz",
            "解析帯域は下限、上限の順とし、"
            f"上限はサンプリング周波数の半分（{rate / 2:.4g} Hz）以下にしてください",
        )
        raise InputError(message, study.place("band"))
    return study.band


def _extract(
    study: ExtractionStudy, records: Sequence[VibrationRecord], kind: Excitation
) -> Extraction:
    rate = records[0].rate
    if kind == "ambient":
        return extract_from_response([r.response for r in records], rate, _band(study, rate))
    points: dict[object, list[Hit]] = {}
    for number, (spec, record) in enumerate(zip(study.records, records, strict=True)):
        if kind == "decay":
            points[number] = [free_decay(record.response, rate)]  # of unknown force: no averaging
        else:
            points.setdefault(spec.point, []).extend(_hits(record))
    curves = transfers(list(points.values()), rate)
    excited = min(curve.highest_excited for curve in curves)
    return extract_from_transfers(curves, _band(study, rate, excited))


def _hits(record: VibrationRecord) -> list[Hit]:
    if record.force is None:
        raise InputError(
            Text(
                "an impact test needs the force; name its column",
                "衝撃加振試験には加振力が必要です。force に列名を指定してください",
            ),
            Place(record.file),
        )
    try:
        return split_hits(record.force, record.response, record.rate)
    except SolverError as error:
        raise InputError(error_text(error), Place(record.file)) from None


def _mode(found: Extraction, mode: FoundMode) -> dict[str, Any]:
    amplitude, phase = amplitude_and_phase(mode.shape)
    line = np.abs(found.frequencies - mode.frequency).argmin()
    return {
        "frequency_hz": mode.frequency,
        "frequency_error_hz": mode.frequency_error,
        "damping_ratio": mode.damping,
        "damping_ratio_error": mode.damping_error,
        "damping_resolved": mode.is_resolved,
        "frequency_at_full_swing_hz": mode.frequency_at_full_swing,
        "coherence": None if found.coherence is None else found.coherence[line],
        "amplitude": amplitude,
        "phase_rad": phase.round(9) + 0.0,
    }


def _warnings(results: Results) -> Iterator[Text]:
    if results["excitation"] == "ambient":
        yield _RESPONSE_ONLY
    elif results["explained"] < _MIN_EXPLAINED:
        yield _POOR_FIT.format(fraction=results["explained"])
    for mode in results["modes"]:
        if mode["coherence"] is not None and mode["coherence"] < _MIN_COHERENCE:
            yield _INCOHERENT.format(frequency=mode["frequency_hz"], coherence=mode["coherence"])


SOLVER = Solver(Text("Modes from a vibration test", "実験モーダル解析"), ExtractionStudy, solve)
