import numpy as np
import pytest

from spansage.engine.errors import InputError
from spansage.solvers.earthquake.ground_motion.schema import MotionSpec, load_horizontal
from spansage.solvers.files import StudyFiles
from spansage.solvers.studies import solve_file
from support import shared

TIMES = np.arange(400) * 0.01
WAVE = np.round(300 * np.sin(4 * np.pi * (TIMES - 1.5)) * np.exp(-6 * (TIMES - 1.5) ** 2), 3)  # gal


def nied(direction):
    return (
        f"Station Code X01\nSampling Freq(Hz) 100Hz\nDuration Time(s) 4\nDir. {direction}\n"
        f"Scale Factor 1(gal)/1000\nMax. Acc. (gal) {WAVE.max()}\nMemo.\n"
    ) + "\n".join(f"{a * 1000:.0f}" for a in WAVE)


def nied_csv(*names):
    """The nth column holds the wave over n, and an offset."""
    head = (
        "#K-NET CSV\n#Code,Latitude\n#X01,38\n#SamplingFrequency(Hz)\n#100\n#DurationTime(s)\n#4\n"
    )
    head += "#Time,RelativeTime(s)," + ",".join(f"{name}(gal)" for name in names) + "\n"
    cells = (",".join(f"{a / (n + 1) - 18:.3f}" for n in range(len(names))) for a in WAVE)
    return head + "".join(f"27:30.0,{t:.2f},{c}\n" for t, c in zip(TIMES, cells, strict=True))


def csmip(*directions):
    text = ""
    for number, direction in enumerate(directions, start=1):
        cells = [f"{a / number:10.6f}"[:10] for a in WAVE]  # they run together
        block = "".join("".join(cells[n : n + 8]) + "\n" for n in range(0, 400, 8))
        text += (
            f"Corrected accelerogram   1-X   Chan {number:2}: {direction}\nStation No. 1\n"
            f" 400 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.6)\n{block}"
            f" 400 points of veloc data equally spaced at  .010 sec, in cm/sec.  (8f10.6)\n{block}"
            "/&  ---  End of data for channel  ---\n"
        )
    return text


def peer(title):
    head = f"PEER RECORD\n{title}\nACCELERATION IN UNITS OF G\nNPTS= 400, DT= .01 SEC\n"
    return head + "\n".join(f"{a / 980.665:.7E}" for a in WAVE)


def table(header):
    return f"{header}\n" + "".join(f"{t:.2f},{a}\n" for t, a in zip(TIMES, WAVE, strict=True))


JMA = "SAMPLING RATE= 100Hz\nUNIT = gal\nNS,EW,UD\n" + "".join(f"{a},{a},{a}\n" for a in WAVE)
THREE = ("N-S", "E-W", "U-D")


def shake(folder, text, component=None):
    (folder / "record.txt").write_text(text, "utf-8")
    return load_horizontal(
        MotionSpec(record="record.txt", component=component), StudyFiles(folder), 0
    )


def short(value):
    return value[:12] if isinstance(value, str) else None


@pytest.mark.parametrize(
    ("text", "component"),
    [
        *((nied(direction), None) for direction in ("U-D", 3, 6)),
        (nied_csv(*THREE), "UD"),
        (nied_csv(*"123456"), "6"),
        (JMA, "上下"),
        (csmip("Up"), None),
        (csmip("500 Deg"), None),
        (csmip("90 Deg", "90 Deg", "Up"), "Chan 3"),
        *(
            (peer(f"Quake, 1/1/2000, Site, {end}"), None)
            for end in ("UP", "DWN (USGS 1)", "V", "HNZ")
        ),
        *((table(f"time,{name} (gal)"), None) for name in ("U-D", "Vertical", "acc_z", "上下動")),
        (table("# component: UD\ntime,acc (gal)"), None),
    ],
    ids=short,
)
def test_a_vertical_record_cannot_shake_a_pier(tmp_path, text, component):
    with pytest.raises(InputError, match="is vertical"):
        shake(tmp_path, text, component)


@pytest.mark.parametrize(
    ("text", "component", "divisor", "sensor"),
    [
        (nied(1), "NS", 1, "borehole"),
        (nied(4), "4", 1, "surface"),
        (nied(5), "E-W", 1, "surface"),
        (nied_csv(*THREE), "EW", 2, None),
        (nied_csv(*THREE).replace("\n", ",,\r\n"), "NS", 1, None),
        (nied_csv(*THREE, *THREE), "NS2", 4, "surface"),
        (csmip("360 Deg"), None, 1, None),
        (csmip("360 Deg", "Up", "90 Deg"), "90", 3, None),
        (csmip("360 Deg", "Up", "90 Deg").upper(), "NS", 1, None),
        (peer("Quake, 1/1/2000, Up River Dam V, 090"), None, 1, None),
        (table("# gain 2, offset 0, filter none\ntime,upstream (gal)"), None, 1, None),
    ],
    ids=short,
)
def test_a_horizontal_record_is_read(tmp_path, text, component, divisor, sensor):
    loaded = shake(tmp_path, text, component)
    assert loaded.motion.acceleration * 100 == pytest.approx(WAVE / divisor, abs=0.002)
    assert loaded.motion.time_step == 0.01
    assert loaded.summary()["sensor"] == sensor
    assert ["borehole" in w.en for w in loaded.warnings] == [True] * (sensor == "borehole")


@pytest.mark.parametrize(
    ("text", "component", "message"),
    [
        (nied_csv(*"123456"), "NS", "may be NS1 or NS2"),
        (nied_csv(*THREE)[:5000], "NS", "truncated"),
        (csmip("90 Deg")[:2000], None, "truncated"),
        ('2 CORRECTED ACCELEROGRAM\n"x\n' + "1 2 3\n" * 50, None, "formats that are read are JMA"),
        ("1 2 3\n3 2 1\n" * 50, None, "formats that are read are JMA"),
    ],
    ids=short,
)
def test_a_record_that_cannot_be_read_says_why(tmp_path, text, component, message):
    with pytest.raises(InputError, match=message):
        shake(tmp_path, text, component)


@pytest.mark.parametrize("name", ["knet_csv", "kiknet", "csmip"])
def test_shared_records_peak_at_50_gal(name):
    results = solve_file(shared(f"faults/motions/{name}.yaml")).results
    assert results["peak_gal"] == pytest.approx(50, abs=0.01)


def test_the_shared_vertical_record_is_refused():
    with pytest.raises(InputError, match="UD is vertical"):
        solve_file(shared("faults/motions/vertical.yaml"))
