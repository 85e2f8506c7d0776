"""Seeded mutation of valid files. A parser may accept or refuse each, and must do nothing else."""

import math
import random
import re
import warnings
from dataclasses import dataclass
from typing import Any

from spansage import InputError, diagnose, load_kb
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory, suitable_kb
from spansage.inventory.outputs.summary import summary_data
from spansage.inventory.running import run_batch, threads
from spansage.io.output import to_json
from spansage.library import EXAMPLES, SHIPPED_KBS
from spansage.solvers.studies import solve_file
from support import fuzzed_readers as readers
from support.mutations import mutate, mutate_json, mutate_prose, mutate_table, mutate_workbook
from support.random_cases import facts_of, random_findings
from support.small_kb import SMALL_KB


@dataclass
class Target:
    """`samples()` maps file names to valid content, and `use(path)` reads one as a user would."""

    samples: Any
    use: Any
    mutate: Any = mutate
    quick_seeds: int = 60  # for about a second of the tests


def survives(target, seed, folder):
    """Whether the mutant of this seed was accepted. Raises whatever is not a clear refusal."""
    rng = random.Random(seed)
    name, data = rng.choice(sorted(target.samples().items()))
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(target.mutate(data, rng))
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            target.use(path)
        except InputError:
            return False
    return True


def _rule_files():
    main = (SHIPPED_KBS / "rc_bridge" / "kb.yaml").read_text("utf-8")
    read_outs = re.sub(r"\w+_(load_carrying|durability|serviceability)", "cracking", main)
    read_outs = re.sub(r"severest_class: I+", "severest_class: fair", read_outs)
    extras = """\
  - id: wet
    if: {any: [{leaking: yes}, {extent: {at_least: many}}], age: {known: no}}
    then: {set: {width: 0.2-0.4}, ask: [built]}
parts: {girder: Girder, slab: Slab}
"""
    facts = """\
facts:
  built: {ask: When?, type: year, range: [1900, 2100], part: slab}
  age: {range: [0, 200], formula: "max(2030 - built, 0) / 1", terms: {a: {shape: s, at: [1, 9]}}}
"""
    full = SMALL_KB.replace("facts:\n", facts) + extras + read_outs[read_outs.index("curves:") :]
    return {"small/kb.yaml": SMALL_KB.encode(), "full/kb.yaml": full.encode()}


def _use_rules(path):
    kb = load_kb(path)
    cases = [{}]
    if any(fact.ask for fact in kb.facts.values()):
        cases.append(facts_of(kb, random_findings(kb, 1, seed=1, unknown_share=0.2), 0))
    return [to_json(diagnose(facts, kb).to_dict()).encode() for facts in cases]


def _examples(*names, lines=None):
    def head(name):
        return b"".join((EXAMPLES / name).read_bytes().splitlines(keepends=True)[:lines])

    return lambda: {name.rpartition("/")[2]: head(name) for name in names}


def _inventories():
    elements = (EXAMPLES / "inventory/2015OR_ElementData.xml").read_bytes()
    return _examples("inventory/oregon_nbi_2022.txt", lines=4)() | {
        "elements.xml": elements,
        "snbi.csv": b"B.ID.01,B.E.01,B.CS.01,B.CS.02,B.CS.03,B.CS.04\n007,12,80,15,5,0\n",
        "plain.csv": "id,架設年,shear_width (in),slab_crack_grade\n01,S48,0.02,c\n".encode("cp932"),
    }


def _use_inventory(path):
    kb = load_kb(suitable_kb([path]) or "rc_bridge")
    with threads() as workers:
        done = run_batch(Inventory([path], kb), RowEvaluator(kb, "en", None), workers)
    return to_json(summary_data(done))


def _records():
    """Two synthetic seconds of shaking in each layout."""
    counts = [round(1000 * math.sin(step / 3)) for step in range(40)]
    row = " ".join(map(str, counts))
    peak = max(abs(count - sum(counts) / 40) for count in counts)
    jma = "SITE CODE= 000 架空\nSAMPLING RATE= 20Hz\nUNIT  = gal(cm/s/s)\n NS, EW, UD\n"
    return {
        "jma.csv": (jma + "".join(f"{c},{-c},0.5\n" for c in counts)).encode("cp932"),
        "knet.NS": (
            "Station Code X\nSampling Freq(Hz) 20Hz\nDuration Time(s) 2\nDir. N-S\n"
            f"Scale Factor 2(gal)/2\nMax. Acc. (gal) {peak}\nMemo.\n{row}\n"
        ).encode(),
        "new.AT2": f"PEER\nX\nIN UNITS OF CM/S/S\nNPTS= 40, DT= .05 SEC\n{row}\n".encode(),
        "old.AT2": f"PEER\nX\nIN UNITS OF CM/S/S\n40 0.05 NPTS, DT\n{row}\n".encode(),
        "plain.csv": b"time (s),NS (gal)\n"
        + "".join(f"{step / 20},{count}\n" for step, count in enumerate(counts)).encode(),
    }


def _use_record(path):
    study = path.with_name("study.yaml")
    component = "component: NS" if path.name == "jma.csv" else ""
    study.write_text(f"solver: ground_motion\nrecord: {path.name}\n{component}")
    return to_json(solve_file(study).to_dict())


TARGETS = {
    "rules": Target(_rule_files, _use_rules),
    "cases": Target(
        _examples("nakai.yaml", "sakura.yaml", "graded.yaml"),
        lambda path: to_json(diagnose(path).to_dict()).encode(),
    ),
    "inventories": Target(_inventories, _use_inventory),
    "records": Target(_records, _use_record),
    "registers": Target(readers.registers, readers.use_register, mutate_table, 3),
    "xroad_json": Target(readers.xroad_json, readers.use_register, mutate_json, 6),
    "snbi": Target(readers.snbi, readers.use_register, mutate_json, 4),
    "geojson": Target(readers.geojson, readers.use_register, mutate_json, 10),
    "damage_tables": Target(readers.damage_tables, readers.use_batch, mutate_table, 5),
    "remarks": Target(readers.remarks, readers.use_remarks, mutate_prose, 20),
    "offline_answers": Target(readers.offline_answers, readers.use_answers, mutate_json, 21),
    "photo_marks": Target(readers.photo_marks, readers.use_marks, mutate_json),
    "workbooks": Target(readers.workbooks, readers.use_workbook, mutate_workbook),
    "blank_forms": Target(readers.blank_forms, readers.use_blank, mutate_workbook, 10),
}
