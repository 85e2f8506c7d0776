"""road_bridge over 20,000 random bridges, and the time to diagnose 400 members beside 9."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import yaml

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import diagnose, load_kb
from spansage.engine.reading.members import nest_members
from support.random_bridges import RandomBridges, as_case, judge, member_types, milder, outcome

BRIDGES = 20_000
BRIDGES_AT_ONCE = 1_000
DIAGNOSED_OF_EACH_BATCH = 10
ROUNDS = 5


def count_faults(kb, draw):
    """Return the classes of one batch of bridges, and how often each promise is broken."""
    bridges = [draw.bridge() for _ in range(BRIDGES_AT_ONCE)]
    before = judge(kb, bridges)
    worse, added, reordered = (
        judge(kb, map(change, bridges))
        for change in (draw.with_worse_finding, draw.with_damaged_member, draw.reordered)
    )
    classes = [[*kb.classes, None][position] for position in before.verdict]
    alone = [diagnose(as_case(kb, b), kb).verdict for b in bridges[:DIAGNOSED_OF_EACH_BATCH]]
    return classes, {
        "milder after a worse finding": milder(before, worse).sum(),
        "milder with a further damaged member": milder(before, added).sum(),
        "changed by the order of members": (outcome(before) != outcome(reordered)).any(1).sum(),
        f"unlike diagnose, of {DIAGNOSED_OF_EACH_BATCH * BRIDGES // BRIDGES_AT_ONCE}": sum(
            (verdict.class_, verdict.complete) != (classes[row], before.complete[row])
            for row, verdict in enumerate(alone)
        ),
    }


def write_bridge(path, kb, form, spans, count):
    """Write a bridge of `count` members, of which about one in four is damaged."""
    draw = RandomBridges(kb, seed=count)
    kinds = member_types(form, spans)
    more = ["girder", "girder", "cross_beam", "bearing", "slab"]
    kinds += [(more[n // spans % 5], n % spans + 1) for n in range(count - len(kinds))]
    members = {
        f"M{n}": draw.member(kind, span, is_damaged=n % 4 == 0)
        for n, (kind, span) in enumerate(kinds)
    }
    facts = {"material": "rc", "form": form, "spans": spans, "year_built": 1968}
    _, listed = nest_members(as_case(kb, ({}, members)))
    path.write_text(yaml.safe_dump({"kb": kb.id, "facts": facts, "members": listed}), "utf-8")
    return path


def seconds(path):
    start = time.perf_counter()
    command = [sys.executable, "-m", "spansage", "diagnose", path]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def report_promises(kb):
    draw, classes, faults = RandomBridges(kb, seed=1), Counter(), Counter()
    for _ in range(BRIDGES // BRIDGES_AT_ONCE):
        batch_classes, batch_faults = count_faults(kb, draw)
        classes.update(batch_classes)
        faults.update(batch_faults)
    shown = ", ".join(f"{name or 'none'} {classes[name]}" for name in [*kb.classes, None])
    print(f"{BRIDGES} bridges: {shown}")
    for name, count in faults.items():
        print(f"  {name}: {count}")


def report_time(kb):
    with tempfile.TemporaryDirectory() as folder:
        small = write_bridge(Path(folder, "small.yaml"), kb, "slab", 1, 9)
        large = write_bridge(Path(folder, "large.yaml"), kb, "girder", 20, 400)
        rounds = [(seconds(small), seconds(large)) for _ in range(ROUNDS)]
    few, many = map(statistics.median, zip(*rounds, strict=True))
    print(f"diagnose: 9 members {few:.2f} s, 400 members {many:.2f} s: {many / few:.2f} times")


if __name__ == "__main__":
    road_bridge = load_kb("road_bridge")
    report_time(road_bridge)
    report_promises(road_bridge)
