"""The search for similar cases among thousands, against the cost of the diagnosis itself.

The cases are synthetic. It also counts how often a case and its nearest have the same class.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable
from datetime import date
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from spansage import load_kb
from spansage.consultation.consultation import Consultation
from spansage.decisions.precedents import precedents
from spansage.engine.inference.evaluation import evaluate
from spansage.solvers.fact_providers import fact_solvers
from spansage.storage.database import Database
from spansage.storage.records.bridges import find_or_add_span
from spansage.storage.records.consultations import ConsultationSummary, add_consultation
from support.random_cases import facts_of, random_findings

STORED = 5000
SEARCHES = 100


def fill(database: Database) -> Counter[str | None]:
    """Gives the number of cases in each class."""
    kb = load_kb("rc_bridge")
    findings = random_findings(kb, 2 * STORED, seed=0, unknown_share=0.1)
    record = evaluate(kb, findings, solvers=fact_solvers(kb))
    classes: Counter[str | None] = Counter()
    for case in record.in_scope.nonzero()[0][:STORED]:
        class_ = [*kb.classes, None][record.verdict[case]]
        summary = ConsultationSummary(class_, bool(record.complete[case]), finished=True)
        span = find_or_add_span(database, f"Bridge {case}", "1")
        facts = facts_of(kb, findings, case)
        add_consultation(database, span, kb, facts, summary, inspected_on=date(2020, 1, 1))
        classes[class_] += 1
    return classes


def timed(work: Callable, *arguments: object) -> tuple[float, object]:
    start = time.thread_time()
    result = work(*arguments)
    return time.thread_time() - start, result


def main() -> None:
    with TemporaryDirectory() as folder, Database(Path(folder, "bench.db")) as database:
        classes = fill(database)
        diagnosing, searching, agreed = [], [], 0
        for number in range(1, SEARCHES + 2):
            consultation = Consultation.open(database, number)
            seconds, result = timed(consultation.diagnosis)
            diagnosing.append(seconds)
            seconds, found = timed(precedents, consultation, result)
            searching.append(seconds)
            agreed += number > 1 and found[0].record.summary.class_ == result.verdict.class_
    total, search, diagnosis = classes.total(), median(searching[1:]), median(diagnosing[1:])
    chance = sum((count / total) ** 2 for count in classes.values())
    print(f"{total:,} stored cases, in CPU time")
    print(f"the first search, which evaluates them all: {searching[0]:.1f} s")
    print(f"a later search: {1000 * search:.0f} ms, {search / diagnosis:.1f} times a diagnosis")
    print(f"the nearest has the same class: {agreed / SEARCHES:.0%}; by chance {chance:.0%}")


if __name__ == "__main__":
    main()
