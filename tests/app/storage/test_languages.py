"""Stored failures and refusals, in both languages."""

from datetime import date

import pytest

from spansage.backup.restoring import check_backup
from spansage.engine.errors import InputError
from spansage.engine.text import Text
from spansage.maintenance.studies.running import run_uploaded
from spansage.storage.database import Database
from spansage.storage.days import INSPECTION, check_day
from spansage.storage.records.bridges import add_bridge, get_bridge
from spansage.storage.records.studies import RESULTS_JSON, UNFINISHED

STORED = (
    '[{"name":"a","solver":"safety","title":{"en":"","ja":""},"inputs":{},"facts":{},'
    '"warnings":[],"assumed":[],"failure":"%s"}]'
)


@pytest.mark.parametrize(
    ("stored", "failure"),
    [("", Text()), ("no deck", Text("no deck")), ("it has not finished", UNFINISHED)],
)
def test_a_failure_stored_as_a_string_opens_and_is_written_back_unchanged(stored, failure):
    results = RESULTS_JSON.validate_json(STORED % stored)
    assert results[0].failure == failure
    assert RESULTS_JSON.dump_json(results).decode() == STORED % stored


def test_a_failure_is_stored_in_both_languages(tmp_path):
    result = run_uploaded(tmp_path, "lost.yaml", "safety").result
    (stored,) = RESULTS_JSON.validate_json(RESULTS_JSON.dump_json((result,)))
    assert "is not among the uploaded files" in stored.failure.en
    assert "アップロードされていません" in stored.failure.ja


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda database: add_bridge(database, " "), "橋梁名を入力してください"),
        (lambda database: add_bridge(database, "{a}"), '"{a}" という名前の橋梁は既にあります'),
        (lambda database: get_bridge(database, 9), "橋梁 9 は存在しません"),
        (lambda database: check_day(date(2999, 1, 1), INSPECTION), "点検の日付 2999-01-01 は未来"),
        (lambda database: check_backup(database.path), "破損しているか、展開できません"),
    ],
)
def test_a_refusal_is_in_japanese_too(tmp_path, act, message):
    with Database(tmp_path / "a.db") as database:
        add_bridge(database, "{a}")
        with pytest.raises(InputError) as caught:
            act(database)
    assert message in caught.value.describe("ja")
