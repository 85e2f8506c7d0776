import pytest

from spansage.engine.errors import InputError
from spansage.solvers.studies import solve_file
from support import shared
from support.structure import EXAMPLES, write_study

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
