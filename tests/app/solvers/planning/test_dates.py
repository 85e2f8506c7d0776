import pytest

from spansage.engine.errors import InputError
from spansage.solvers.planning.records.dates import date_in_years
from spansage.solvers.studies import solve_file
from support import shared
from support.planning import solved


def study(folder, first, second, more="", solver="markov"):
    rows = "".join(f"B{n},{first},a\nB{n},{second},{'ab'[n % 2]}\n" for n in range(6))
    text = f"solver: {solver}\ninspections: list.csv\nstates: [a, b]\n{more}"
    return solved(folder, text, list_csv="bridge,date,state\n" + rows)


def says_ambiguous(solution):
    return any("cannot be told apart" in warning.en for warning in solution.outcome.warnings)


@pytest.mark.parametrize(
    "text", ["201810", "20181005", "10/5/2018", "10/2018", "10/5/2018 9:30 AM", "5-Oct-2018"]
)
def test_a_date_is_read_to_its_month(text):
    assert date_in_years(text) == pytest.approx(2018 + 9.5 / 12)


@pytest.mark.parametrize(
    ("first", "second", "more", "months", "is_ambiguous"),
    [
        ("3/9/2010", "6/25/2013", "", 39, False),
        ("3/9/2010", "25/6/2013", "", 33, False),
        ("3/9/2010", "6/1/2013", "", 39, True),
        ("3.9.2010", "6.1.2013", "", 28, True),
        ("3/9/2010", "6/1/2013", "date_order: day_first", 28, False),
        ("3/3/2010", "6/6/2013", "", 39, False),
        ("201003", "201306", "", 39, False),
    ],
)
def test_the_column_decides_day_and_month(tmp_path, first, second, more, months, is_ambiguous):
    solution = study(tmp_path, first, second, more)
    assert solution.results["mean_interval_years"] == pytest.approx(months / 12)
    assert says_ambiguous(solution) == is_ambiguous


def test_the_hazard_model_also_says_that_dates_are_ambiguous(tmp_path):
    assert says_ambiguous(study(tmp_path, "3/9/2010", "6/1/2013", solver="hazard"))


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("6/25/2013", "has its day first, but"),
        ("201313", "no such month"),
        ("6/1/13", "four digits"),
    ],
)
def test_dates_that_cannot_be_read_are_refused(tmp_path, second, message):
    with pytest.raises(InputError, match=message):
        study(tmp_path, "25/3/2010", second)


@pytest.mark.parametrize(("name", "is_ambiguous"), [("us_dates", True), ("year_month", False)])
def test_shared_records_are_five_years_apart(name, is_ambiguous):
    solution = solve_file(shared(f"faults/records/{name}.yaml"))
    assert solution.results["mean_interval_years"] == pytest.approx(5)
    assert says_ambiguous(solution) == is_ambiguous
