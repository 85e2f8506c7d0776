import json

import numpy as np
import pytest

from support import shared
from support.earthquake import refusal, solved

TIMES = np.arange(400) * 0.01
WAVE = np.round(300 * np.sin(2 * np.pi * TIMES) * np.exp(-((TIMES - 1.25) ** 2) * 2), 3)  # gal


def in_lines(cells, each):
    return "".join("".join(cells[i : i + each]) + "\n" for i in range(0, len(cells), each))


JMA = (
    "SITE CODE= 000架空市  ,35.0,135.0\n LAT.= 0.0\n LON.= 0.0\n SAMPLING RATE= 100Hz\n"
    " UNIT  = gal(cm/s/s)\nINITIAL TIME = 2000 01 01 00 00 00\n NS,EW,UD\n"
) + "".join(f"{a:.3f},{a / 2:.3f},{a / 3:.3f}\n" for a in WAVE)
KNET = (
    "Station Code      X001\nSampling Freq(Hz) 100Hz\nDuration Time(s)  4\nDir.              N-S\n"
    f"Scale Factor      2000(gal)/2000000\nMax. Acc. (gal)   {300 - WAVE.mean():.3f}\nMemo.\n"
) + in_lines([f"{round(a * 1000) + 50_000:9d}" for a in WAVE], 8)
PEER_START = "PEER RECORD\nSynthetic, 090\nACCELERATION TIME SERIES IN UNITS OF G\n"
PEER_VALUES = in_lines([f"{a / 980.665:14.7E}" for a in WAVE], 5)
PEER = PEER_START + "NPTS=  400, DT=   .0100 SEC,\n" + PEER_VALUES
ROWS = "".join(f"{t:.2f},{a}\n" for t, a in zip(TIMES, WAVE, strict=True))
TABLE = "time,acc (gal)\n" + ROWS


def study_of(folder, text, encoding="utf-8", **keys):
    (folder / "record.txt").write_bytes(text.encode(encoding))
    return {"solver": "ground_motion", "record": "record.txt", "periods": [1], **keys}


def test_the_acceptance_study(cli):
    expected = json.loads(shared("acceptance/ground_motion.expected.json").read_text("utf-8"))
    result = json.loads(cli("solve", shared("acceptance/ground_motion.yaml"), "--json").out)
    assert result["solver"] == expected["solver"]
    for key, value in expected["results"].items():
        assert result["results"][key] == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize(
    ("file", "component", "published"),
    [
        ("AA06EA01.csv", "NS", {"peak_gal": "280.2", "jma_intensity": "5.1"}),
        ("AA06EA01.csv", "EW", {"peak_gal": "219.1", "samples": "30000"}),
        ("AA06EA01.csv", "UD", {"peak_gal": "144.5"}),
        ("Q4149CF2.csv", "NS", {"peak_gal": "327.0", "jma_intensity": "5.7"}),
        ("Q4149CF2.csv", "EW", {"peak_gal": "280.8"}),
        ("Q4149CF2.csv", "UD", {"peak_gal": "220.8"}),
        ("RSN6_IMPVALL.I_I-ELC180-hor1.AT2", None, {"peak_g": "0.2808", "samples": "5372"}),
        ("RSN6_IMPVALL.I_I-ELC270-hor2.AT2", None, {"peak_g": "0.2107", "samples": "5346"}),
        ("elcentro_chopra.csv", None, {"peak_g": "0.3188", "time_step": "0.0200"}),
        ("NIS090.AT2", None, {"peak_g": "0.5027", "samples": "4096"}),
        ("AOM0011801241951.NS", None, {"peak_gal": "4.954", "samples": "10200"}),
        ("AOM0011801241951.EW", "E-W", {"peak_gal": "4.078"}),
        ("AOM0011801241951.UD", None, {"peak_gal": "2.240"}),
    ],
)
def test_real_records_give_their_published_peaks(cli, tmp_path, file, component, published):
    record = str(shared(f"data/strong-motion/{file}"))
    study = {"solver": "ground_motion", "record": record, "component": component, "periods": [1]}
    result = solved(cli, tmp_path, study)
    for key, printed in published.items():
        assert f"{result['results'][key]:.{len(printed.partition('.')[2])}f}" == printed
    assert result["warnings"] == []


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        pytest.param(JMA.replace("\n", "\r\n"), {"encoding": "cp932", "component": "ns"}, id="JMA"),
        pytest.param(JMA.replace("\n", ",,\n"), {"component": "NS"}, id="JMA through Excel"),
        pytest.param(JMA.replace(",", "\t"), {"encoding": "utf-16", "component": "NS"}, id="tabs"),
        pytest.param(KNET, {}, id="K-NET"),
        pytest.param(PEER, {}, id="PEER"),
        pytest.param(PEER_START + "400  0.0100  NPTS, DT\n" + PEER_VALUES, {}, id="older PEER"),
        pytest.param(TABLE, {}, id="table"),
        pytest.param(TABLE.replace(",", ";").replace(".", ","), {}, id="decimal commas"),
        pytest.param("時間（秒）,加速度（ｇａｌ）\n" + ROWS, {"encoding": "cp932"}, id="Japanese"),
        pytest.param(ROWS, {"unit": "cm/sec2"}, id="no header"),
        pytest.param(
            "\n".join(map(str, WAVE)), {"unit": "gal", "time_step": 0.01}, id="one column"
        ),
    ],
)
def test_every_layout_gives_the_same_motion(cli, tmp_path, text, keys):
    results = solved(cli, tmp_path, study_of(tmp_path, text, include_history=True, **keys))[
        "results"
    ]
    assert results["time_step"] == 0.01
    assert results["acceleration_gal"] == pytest.approx(WAVE, abs=1.01 * abs(WAVE.mean()) + 1e-3)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (PEER[:-71], {}, "record.txt:83: the header promises 400 samples, but there are 395"),
        (PEER[:-3], {}, "is not a number; the record is truncated"),
        (PEER + PEER_VALUES, {}, "keep one record to a file"),
        (KNET[:2000], {}, "the record is truncated"),
        (KNET[:140], {}, "is it truncated?"),
        (KNET.replace("2000(", "3000("), {}, "the header's peak is"),
        (JMA[:-10], {}, "expected 3 values, found 2; the record is truncated"),
        ("".join(JMA.splitlines(True)[:250]), {}, "stops partway through a second"),
        (JMA.replace("gal(", "kine("), {}, 'record.txt:5: "kine" is not a known unit'),
        (PEER.replace("OF G", "OF CM/S"), {}, '"CM/S" is not a known unit of acceleration'),
        (TABLE.replace("gal", "furlongs"), {}, '"furlongs" is not a known unit'),
        (TABLE.replace(" (gal)", ""), {}, "its unit is not given"),
        (TABLE, {"unit": "g"}, 'the study gives its unit as "g"'),
        (TABLE.replace("gal", "g"), {}, "check the unit"),
        (TABLE.replace("1.25,300.0\n", ""), {}, 'record.txt:127: column "time": times must rise'),
        (TABLE.replace("300.0", "x"), {}, 'record.txt:127: column "acc (gal)"'),
        (TABLE, {"time_step": 0.02}, "its times are 0.01 s apart"),
        (JMA, {}, "needs a component (known: NS, EW, UD)"),
        (KNET, {"component": "EW"}, 'has no component "EW"'),
        (PEER, {"unit": "gal"}, "a PEER record has its own"),
        (PEER, {"start": 60}, "the record lasts 3.99 s"),
        (PEER, {"scale": 2, "peak": "1 g"}, "give scale or peak, not both"),
        (PEER, {"peak": 600}, "peak needs a unit"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_record_is_refused_with_its_cause(cli, tmp_path, text, keys, message):
    assert message in refusal(cli, tmp_path, study_of(tmp_path, text, **keys))


def test_scaling_scales_the_spectrum(cli, tmp_path):
    plain, doubled, to_peak = (
        solved(cli, tmp_path, study_of(tmp_path, PEER, **keys))["results"]
        for keys in ({}, {"scale": 2}, {"peak": "6 m/s2"})
    )
    assert (doubled["peak_gal"], to_peak["scale"]) == pytest.approx((600, 2))
    once, twice = (results["spectrum"]["displacement_cm"][0] for results in (plain, to_peak))
    assert twice == pytest.approx(2 * once)


def test_a_record_that_ends_in_strong_shaking_is_flagged(cli, tmp_path):
    (warning,) = solved(cli, tmp_path, study_of(tmp_path, TABLE, end="1.5 s"))["warnings"]
    assert "may be cut short" in warning


def test_the_seed_decides_a_synthetic_motion(cli):
    first, again, other = (
        cli("solve", "--example", "ground_motion", "--json", "--seed", seed).out
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert json.loads(other)["results"]["peak_gal"] == 818
