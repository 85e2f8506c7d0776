import re
from dataclasses import replace

from spansage import diagnose
from spansage.engine.explanation.results import SolverRun
from spansage.engine.text import Text
from spansage.library import example_path
from spansage.render.diagnosis_report import report_html
from support.small_kb import small_kb


def test_the_report_with_its_appendix_needs_no_other_file_and_holds_every_reason_and_rule(
    rc_bridge,
):
    result = diagnose(example_path("nakai"))
    html = report_html(result, "ja", rc_bridge, appendix=True)
    assert re.findall(r'(?:src|href)="(?!#|data:)|url\((?!#)|<script|<link', html) == []
    assert all(reason.text.ja in html for reason in result.verdict.reasons)
    sources = [source for goal in result.goals.values() for source in goal.sources]
    assert all(rule.place in html for source in sources for rule in source.rules)


def test_solver_facts_are_traced_and_failures_give_their_cause():
    result = diagnose({"age": 40, "carbonation_depth": 30})
    failed = SolverRun(
        "safety", Text("Safety"), "test.yaml", {"deck": {"span": "9 m"}}, failure=Text("No fit <b>")
    )
    result = replace(result, solver_runs=[*result.solver_runs, failed])
    assert "No fit &lt;b&gt;" in report_html(result, "en")
    traced = (
        report_html(result, "en", appendix=True)
        .rpartition("Tests and solvers")[2]
        .partition("</section>")[0]
    )
    forecast = result.facts["forecast_life"].shown.en
    for said in (
        forecast,
        "Carbonation depth: 30 mm",
        "test.yaml",
        "span: 9 m",
        "No fit &lt;b&gt;",
    ):
        assert said in traced


def test_knowing_nothing_shows_no_score_and_no_class():
    html = report_html(diagnose({}, small_kb()), "en", small_kb()).partition("</style>")[2]
    assert "Too little is known" in html
    assert "grade-" not in html
    assert "reached" not in html
