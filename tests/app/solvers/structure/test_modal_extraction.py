import numpy as np
import pytest

from spansage.engine.errors import InputError
from spansage.solvers.studies import solve_file
from support import shared
from support.structure import EXAMPLES, ambient_record, write_study

DROP = (EXAMPLES / "drop-on-a1.csv").read_text("utf-8")


def extract(folder, text, encoding="utf-8", **more):
    (folder / "record.csv").write_text(text, encoding)
    study = {"solver": "modal_extraction", "records": "record.csv", "band": [4, 20], **more}
    return solve_file(write_study(folder, study)).results


def frequencies(results):
    return [mode["frequency_hz"] for mode in results["modes"]]


def test_the_drop_test_gives_the_modes_that_it_was_made_from():
    results = solve_file(EXAMPLES / "drop-test.yaml").results
    assert frequencies(results) == pytest.approx([8.585, 12.054, 31.77, 37.40, 38.69, 42.63], 1e-3)
    assert [mode["damping_ratio"] for mode in results["modes"]] == pytest.approx([0.05] * 6, 0.03)


def test_a_real_bridge_under_traffic_gives_the_peaks_of_its_spectrum(tmp_path):
    record = shared("data/vibration/UniBw_2022-04-11_ref_support_load_01AllM100Hz.csv.zip")
    study = {"solver": "modal_extraction", "records": str(record), "channels": "ACC01_z"}
    results = solve_file(write_study(tmp_path, study)).results
    assert results["sampling_rate_hz"] == pytest.approx(100)
    assert frequencies(results)[:3] == pytest.approx([10.8, 13.6, 16.3], abs=0.05)


@pytest.mark.parametrize(
    ("name", "expected", "warning"),
    [
        ("ambient", [2.15, 8.3], "too narrow for this record"),
        ("impact", [8.0, 21.0], "changes with its amplitude"),
        ("logger", [4.74], "load was not measured"),
    ],
)
def test_shared_records_give_the_modes_that_they_were_made_from(name, expected, warning):
    solution = solve_file(shared(f"faults/vibration/{name}.yaml"))
    for mode, frequency in zip(solution.results["modes"], expected, strict=True):
        assert abs(mode["frequency_hz"] - frequency) < 3 * mode["frequency_error_hz"] < 0.06
    assert warning in solution.outcome.warnings[-1].en


SWAY = ambient_record([(5.6, 0.01, [1])], np.random.default_rng(3), 50, 60)[:, 0]


def logged(header, time_of, values=SWAY):
    return header + "\n" + "".join(f"{time_of(n)},{a:.5g}\n" for n, a in enumerate(values))


def stamp(n):
    return str(np.datetime64("2024-03-01T23:59:30.000") + 20 * n)


@pytest.mark.parametrize(
    ("header", "time_of", "more"),
    [
        ("# port 3, baud 9600, gain 2\n# ready\nt_us,az", lambda n: 7000 + 20_000 * n, {}),
        ("# logger 2\n# columns: time_ms,az", lambda n: 20 * n, {}),
        ("Time [µs],az", lambda n: 20_000 * n, {}),
        ("millis,az", lambda n: 20 * n if n != 99 else "# card flushed\n1980", {}),
        ("elapsed_ns,az", lambda n: 20_000_000 * n, {}),
        ("timestamp,az", lambda n: 1_709_283_600_000 + 20 * n, {}),
        ("timestamp,az", lambda n: 1_709_283_600 * 10**9 + 20_000_000 * n, {}),
        ("timestamp,az", lambda n: stamp(n) + "+09:00", {}),
        ("時刻,az", lambda n: stamp(n)[11:], {}),
        ("tick,az", lambda n: 20 * n, {"time": "tick", "time_unit": "ms"}),
    ],
)
def test_a_logger_file_gives_the_same_mode(tmp_path, header, time_of, more):
    results = extract(tmp_path, logged(header, time_of), **more)
    assert results["sampling_rate_hz"] == pytest.approx(50)
    assert frequencies(results) == pytest.approx([5.6], rel=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (logged("time,az", lambda n: 20 * n), "give time_unit"),
        (logged("# a\n# b\nt_ms,az", lambda n: 20 * (n + (n > 9))), r"record\.csv:14: .*evenly"),
        (
            logged(
                "time,az",
                lambda n: n / 50,
                np.sin(1.5 * np.arange(3000)) + np.random.default_rng(0).normal(0, 0.3, 3000),
            ),
            r"11\.94 Hz was set aside",
        ),
    ],
    ids=["no unit", "gap", "only a tone"],
)
def test_a_logger_file_that_cannot_serve_says_why(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        extract(tmp_path, text)


def test_a_japanese_logger_file_gives_the_same_modes(tmp_path):
    saved = "重錘落下試験\n\n" + DROP.replace("time", "時間").replace("force", "加振力")
    assert extract(tmp_path, saved, "cp932") == extract(tmp_path, DROP)


def test_capitals_and_a_column_of_remarks_change_nothing(tmp_path):
    header, first, *rest = DROP.replace("time (s)", "TIME (S)").splitlines()
    saved = "\n".join([header + ",Remarks", first + ",drop 1", *(row + "," for row in rest)])
    assert extract(tmp_path, saved) == extract(tmp_path, DROP)


def test_channels_in_different_units_are_brought_to_one(tmp_path):
    plain = extract(tmp_path, DROP, channels=["A2", "C2"])
    mixed = extract(tmp_path, DROP.replace("A2 (m/s2)", "A2 (gal)"), channels=["A2", "C2"])
    assert mixed["modes"][0]["amplitude"][0] == pytest.approx(
        plain["modes"][0]["amplitude"][0] / 100, 0.05
    )


@pytest.mark.parametrize(
    ("old", "new", "more", "message"),
    [
        ("\n0.500,", "\n0.900,", {}, r"record\.csv:10[23]: .*does not advance evenly"),
        ("time (s)", "clock (m/s2)", {}, "no time column"),
        ("force (kN)", "hammer (kN)", {}, "not all accelerations"),
        ("force (kN)", "hammer (m/s2)", {"excitation": "impact"}, "needs the force"),
        ("", "", {"channels": "A9"}, 'no column "A9"'),
        ("", "", {"band": [4, 150]}, "half the sampling rate: 100 Hz"),
        ("", "", {"band": [75, 99]}, "no mode stands out"),
    ],
)
def test_a_bad_record_is_refused_by_place_and_cause(tmp_path, old, new, more, message):
    with pytest.raises(InputError, match=message):
        extract(tmp_path, DROP.replace(old, new), **more)
