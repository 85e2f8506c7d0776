"""The synthetic town's register, with its dates moved to suit today."""

import csv
import io
import re
from datetime import date

from spansage.library import EXAMPLES
from spansage.storage.stock.records import fiscal_year

REGISTER = EXAMPLES / "stock" / "bridges.csv"
WRITTEN_FOR = 2026  # the file's inspections are all earlier than this fiscal year
_YEAR = re.compile(r"\d{4}")


def town_register(today: date) -> bytes:
    """Return the register as CSV. In any fiscal year, the same bridges are due and overdue."""
    shift = fiscal_year(today) - WRITTEN_FOR
    moved = io.StringIO()
    csv.writer(moved, lineterminator="\n").writerows(
        [int(cell) + shift if _YEAR.fullmatch(cell) else cell for cell in row]
        for row in csv.reader(REGISTER.read_text("utf-8-sig").splitlines())
    )
    return moved.getvalue().encode("utf-8-sig")
