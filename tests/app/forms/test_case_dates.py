"""The day of inspection among a case file's particulars."""

from datetime import date

import pytest

from spansage.consultation.identity import case_identity
from spansage.engine.errors import InputError


def day_of(folder, text):
    (case := folder / "case.yaml").write_text(f"particulars: {{inspected_on: {text}}}", "utf-8")
    return case_identity(case).inspected_on


@pytest.mark.parametrize(
    "text", ["2024-06-03", "20240603", "2024/6/3", "R6.6.3", "令和６年６月３日"]
)
def test_a_day_is_read_as_people_write_it(tmp_path, text):
    assert day_of(tmp_path, text) == date(2024, 6, 3)


@pytest.mark.parametrize("text", ["0", "86400", "2024", "R6", "yes", "2024-13-01"])
def test_what_is_not_a_day_is_refused(tmp_path, text):
    with pytest.raises(InputError, match="inspected_on"):
        day_of(tmp_path, text)
