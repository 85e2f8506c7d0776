"""Hold road_bridge against inspectors' classes, in five folds by office. Needs ../shared/data.

It reads only blinded.csv.gz, whose remarks have lost their verdicts. III and IV are one class, and
no class counts as I. Each fold starts from the authored numbers in second_opinion_authored.yaml.
With a file name, such as docs/images/severe-probability.png, it draws the calibration plot.
"""

import sys
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold
from sklearn.pipeline import make_pipeline

from spansage import load_kb
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.findings import Findings
from spansage.engine.reading.yaml_reader import parse_yaml
from spansage.inventory.register import read_register
from spansage.learning.classes.agreement import class_agreement
from spansage.learning.classes.comparison import calibration_bins, severity_of
from spansage.learning.neuro.class_refinement import model_classes
from spansage.learning.rules.numbers import FittableNumbers
from spansage.learning.rules.rewriting import with_calibration, with_numbers
from spansage.learning.training_data import TrainingData
from spansage.learning.training_run import learn
from spansage.training.class_report import draw_calibration
from spansage.training.tables.registers import read_registers, usable_records

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.random_bridges import RandomBridges, judge, milder

REGISTER = Path(__file__).parents[2] / "shared" / "data" / "japan" / "xroad" / "blinded.csv.gz"
AUTHORED = Path(__file__).with_name("second_opinion_authored.yaml")
FOLDS = 5
CLASSES = ["I or none", "II", "III or IV"]
SEVERE = 2
RANDOM_BRIDGES = 400  # for each fold
# The model's networks that a remark can reach; the others are not trained here.
DAMAGE_GOALS = [
    "structural_damage",
    "support_damage",
    "material_loss",
    "protection_loss",
    "reported_damage",
]


def authored_rules():
    """road_bridge as it was written, before any number was fitted."""
    numbers = FittableNumbers(with_calibration(load_kb("road_bridge"), ""))
    overlay, values = (
        parse_yaml(AUTHORED.read_text("utf-8"), AUTHORED.name),
        numbers.authored.copy(),
    )
    for key, positions in numbers.tables.of_table.items():
        if peaks := overlay["peaks"].get(".".join(key)):
            values[positions[:, 0]] = peaks
    for position, each in enumerate(numbers.thresholds.entries, numbers.of_thresholds.start):
        values[position] = overlay["thresholds"].get(each.rules[0], each.value)
    return with_numbers(numbers, values)


def grades_only(findings):
    """The same findings without the words of degree and place, which reported.yaml judges."""
    members, plain = findings.members, Findings(findings.count, findings)
    dropped = ("severity", "at_support", "unnamed_damage")
    kept = {name: value for name, value in members.findings.items() if name not in dropped}
    plain.members = members._replace(findings=Findings(members.findings.count, kept))
    return plain


def by_rules(kb, findings):
    record = evaluate(kb, findings, goals=())
    return record.verdict, severity_of(record)


def predictions(kb, learned, data, texts, tested):
    """By method, the class and the severity of the tested records."""
    labels, findings = np.minimum(data.labels[~tested], SEVERE), data.only(tested).findings
    yield "majority class", np.bincount(labels).argmax(), 0.0
    yield "authored rules, grades only", *by_rules(kb, grades_only(findings))
    yield "authored rules", *by_rules(kb, findings)
    yield "fitted rules", *by_rules(learned.kb, findings)
    yield "neuro-fuzzy model", *model_classes(learned.model, findings)
    text_model = make_pipeline(
        TfidfVectorizer(analyzer="char", ngram_range=(1, 4), min_df=2, sublinear_tf=True),
        LogisticRegression(class_weight="balanced", max_iter=1000),
    ).fit(texts[~tested], labels)
    probability = text_model.predict_proba(texts[tested])
    yield "text model", probability.argmax(axis=1), probability[:, SEVERE]


def safety_faults(authored, fitted, seed):
    """On random bridges, count the worse findings with a milder class, and the lost IVs."""
    draw = RandomBridges(fitted, seed)
    bridges = [draw.bridge() for _ in range(RANDOM_BRIDGES)]
    new = judge(fitted, bridges)
    lost = (judge(authored, bridges).verdict == 3) & (new.verdict < 3)
    return np.array(
        [
            milder(new, judge(fitted, [draw.with_worse_finding(b) for b in bridges])).sum(),
            lost.sum(),
        ]
    )


def report(labels, found, offices):
    print(f"{len(labels):,} records of {offices} offices")
    print(f"{'':28} kappa   AUC recall precision  III as I")
    for method, (classes, severity) in found.items():
        a = class_agreement(labels, classes.astype(int), len(CLASSES), severity)
        print(
            f"{method:28} {a.kappa:.3f} {a.auc:.3f}",
            f"{a.recall:6.3f} {a.precision:9.3f} {a.missed:9.1%}",
        )
    classes, probability = found["fitted rules"]
    print("\nThe fitted rules' class, across:", *CLASSES, sep="  ")
    table = class_agreement(labels, classes.astype(int), len(CLASSES)).confusion
    for name, row in zip(CLASSES, table, strict=True):
        print(f"{name:10}", *(f"{count:6}" for count in row))
    bins = calibration_bins(probability, labels >= SEVERE)
    print("\nrecords predicted observed")
    for each in bins:
        print(f"{each.cases:7} {each.predicted:9.3f} {each.observed:8.3f}")
    if sys.argv[1:]:
        draw_calibration(bins, figure := Figure((4, 4), layout="constrained"), "en")
        figure.savefig(sys.argv[1], dpi=110)


def main():
    if not REGISTER.exists():
        sys.exit("../shared/data is not beside this checkout")
    kb = authored_rules()
    data, _ = read_registers([REGISTER], kb)
    texts = usable_records(read_register([REGISTER]).bridges, kb)["remarks"].to_numpy()
    found, faults = {}, np.zeros(2, int)
    for fold, (_, rows) in enumerate(GroupKFold(FOLDS).split(texts, groups=data.teacher)):
        tested = np.isin(np.arange(len(texts)), rows)
        taught = TrainingData.of_classes(data.only(~tested))
        learned = learn(kb, taught, seed=fold, goals=DAMAGE_GOALS)
        for method, *results in predictions(kb, learned, data, texts, tested):
            for column, values in zip(
                found.setdefault(method, np.zeros((2, len(texts)))), results, strict=True
            ):
                column[tested] = values
        faults += safety_faults(kb, learned.kb, fold)
    report(data.labels, found, len(data.teachers))
    print(f"\nOf {FOLDS * RANDOM_BRIDGES:,} random bridges, a worse finding gave a milder class in")
    print(
        f"{faults[0]}, and fitting took class IV from {faults[1]}.",
        f"CPU time: {time.process_time():.0f} s",
    )


if __name__ == "__main__":
    main()
