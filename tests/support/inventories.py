"""Running a batch from a test."""

import polars as pl

from spansage import load_kb
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.running import run_batch, threads
from spansage.library import EXAMPLES

OREGON = EXAMPLES / "inventory" / "oregon_nbi_2022.txt"
OREGON_ELEMENTS = EXAMPLES / "inventory" / "2015OR_ElementData.xml"
TOWN = EXAMPLES / "inventory" / "town.csv"
TOWN_MAPPING = EXAMPLES / "inventory" / "town_mapping.yml"


def results_of(paths, kb, **options):
    kb = load_kb(kb)
    with threads() as workers:
        return run_batch(Inventory(paths, kb, **options), RowEvaluator(kb), workers).results


def written(folder, text, name="table.csv"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def table_of(folder, cases):
    """A CSV file with a row for each mapping of facts."""
    rows = [
        {"id": f"{n:04}", **{k: str(v) for k, v in case.items()}} for n, case in enumerate(cases)
    ]
    return written(folder, pl.DataFrame(rows, infer_schema_length=None).write_csv())
