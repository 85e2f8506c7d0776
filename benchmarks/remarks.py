"""The reader of remarks: precision and recall, members' classes beside Matsumoto's, and speed.

Needs ../shared/data. Name any of `labels`, `members` and `speed` to run only those.

remarks_labels.csv holds model-written labels for 200 rows of blinded.csv.gz. They were drawn with
`random.Random(17).sample(sorted(ids), 200)` before any remark was read, and labelled without the
reader's output. A label is a member and a type of damage that the text says is there.
"""

import csv
import re
import sys
import time
import unicodedata
from collections import Counter
from pathlib import Path

import polars as pl

from spansage import load_kb
from spansage.engine.errors import InputError
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.remarks.reader import remark_reader
from spansage.inventory.register import read_register
from spansage.inventory.second_opinion.reading import read_register_remarks
from spansage.inventory.second_opinion.review import review

DATA = Path(__file__).parents[2] / "shared" / "data" / "japan" / "xroad"
LABELS = Path(__file__).with_name("remarks_labels.csv")
REMARKS = 100_000
# The lines of Matsumoto's form, and the types of member that each stands for.
LINES = {
    "主桁": ["girder"],
    "横桁": ["cross_beam"],
    "床版": ["slab"],
    "下部工": ["wall", "abutment", "pier", "foundation"],
    "支承": ["bearing"],
    "その他": ["joint", "railing", "surfacing"],
}
MEMBER_CLASS = re.compile(rf"({'|'.join(LINES)}):(IV|I{{1,3}})")


def as_judged(kb, pairs):
    """Return pairs by type of member. Bare "damage" counts only where no type is given."""
    members, settings = kb.remarks.members, kb.remarks.settings
    typed = {
        (member if member == settings.unnamed_member else members[member].type or member, fact)
        for member, fact in pairs
    }
    named = {member for member, fact in typed if fact != settings.unnamed_damage}
    return {(m, fact) for m, fact in typed if fact != settings.unnamed_damage or m not in named}


def compare_labels(kb, blinded):
    with LABELS.open(encoding="utf-8") as file:
        labels = {row["id"]: row["model_labelled_findings"].split() for row in csv.DictReader(file)}
    held = blinded.filter(pl.col("id").is_in(list(labels)))
    readings = read_register_remarks(held, kb).readings
    found = [as_judged(kb, ((f.member, f.fact) for f in each.findings)) for each in readings]
    wanted = [as_judged(kb, (pair.split(":") for pair in labels[name])) for name in held["id"]]
    print(f"{held.height} model-labelled remarks")
    for name, key in (("member and type", lambda p: p), ("type alone", lambda p: p[1])):
        ours, theirs = ([set(map(key, each)) for each in side] for side in (found, wanted))
        right = sum(len(a & b) for a, b in zip(ours, theirs, strict=True))
        read, labelled = sum(map(len, ours)), sum(map(len, theirs))
        same = sum(a == b for a, b in zip(ours, theirs, strict=True))
        print(
            f"  {name}: precision {right / read:.3f} ({right}/{read}), "
            f"recall {right / labelled:.3f} ({right}/{labelled}), {same} remarks wholly right"
        )


def compare_members(kb, blinded):
    """Read the blinded text, and compare with the classes that the whole text gives."""
    stated = {}
    for name, text in read_register([DATA / "matsumoto.csv.gz"]).bridges["id", "remarks"].rows():
        plain = "".join(unicodedata.normalize("NFKC", text or "").split())
        for line, given in MEMBER_CLASS.findall(plain):
            stated[name, line] = max(stated.get((name, line), 0), kb.classes.index(given))
    bridges = blinded.filter(pl.col("id").is_in(list({name for name, _ in stated})))
    table = read_register_remarks(bridges, kb)
    verdicts, ours = iter(evaluate(kb, table.findings).members.record.verdict), Counter()
    for name, rows in zip(bridges["id"], table.rows, strict=True):
        for row, verdict in zip(rows, verdicts, strict=False):
            if (first := row.findings[0]).member != kb.remarks.settings.unnamed_member:
                line = next(line for line, types in LINES.items() if first.member_type in types)
                ours[name, line] = max(ours[name, line], verdict)
    ids = set(bridges["id"])
    pairs = Counter((min(c, 2), min(ours[key], 2)) for key, c in stated.items() if key[0] in ids)
    total = pairs.total()
    print(f"{total} members of {bridges.height} of Matsumoto's bridges; rows are the inspectors'")
    print("           I or none      II  III or IV")
    for row, name in enumerate(("I", "II", "III or IV")):
        print(f"  {name:<9}{pairs[row, 0]:>9}{pairs[row, 1]:>8}{pairs[row, 2]:>11}")
    observed = sum(n * (a - b) ** 2 for (a, b), n in pairs.items())
    by_chance = sum(
        n * m * (a - b) ** 2 for (a, _), n in pairs.items() for (_, b), m in pairs.items()
    )
    same = sum(pairs[n, n] for n in range(3)) / total
    print(f"  same class {same:.1%}, quadratic kappa {1 - observed * total / by_chance:.3f}")


def measure_speed(kb, blinded):
    bridges = blinded.sample(REMARKS, with_replacement=True, seed=0)  # nothing is cached by text
    review(bridges.head(5_000), "en", kb)  # loads the compiled loops
    clock, cpu = time.perf_counter(), time.process_time()
    review(bridges, "en", kb)
    clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
    print(
        f"{REMARKS:,} remarks of {bridges['remarks'].str.len_chars().mean():.0f} characters, read "
        f"and diagnosed: {clock:.1f} s ({cpu:.1f} s of CPU)"
    )
    huge, start = "主桁にひびわれ。" * (2**20 // 24), time.perf_counter()
    try:
        remark_reader(kb).read(huge)
    except InputError:
        print(f"One remark of a megabyte: refused in {(time.perf_counter() - start) * 1e3:.2f} ms")


def main():
    if not DATA.is_dir():
        sys.exit("../shared/data is not beside this checkout")
    kb, blinded = load_kb("road_bridge"), read_register([DATA / "blinded.csv.gz"]).bridges
    parts = {"labels": compare_labels, "members": compare_members, "speed": measure_speed}
    for name in sys.argv[1:] or parts:
        parts[name](kb, blinded)


if __name__ == "__main__":
    main()
