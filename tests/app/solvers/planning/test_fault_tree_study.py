from math import exp

import pytest

from spansage.engine.errors import InputError
from support import shared
from support.planning import ARALIA, solved

XML_STUDY = "solver: fault_tree\ntree: tree.xml\n"
EVENTS = "".join(
    f'<define-basic-event name="{name}"><float value="{chance}"/></define-basic-event>'
    for name, chance in (("a", 0.1), ("b", 0.2), ("c", 0.5))
)
A, B, C = (f'<basic-event name="{name}"/>' for name in "abc")


def open_psa(formula, more="", prologue=""):
    tree = f'<define-fault-tree name="t">\n<define-gate name="top">{formula}</define-gate>'
    return f"{prologue}<opsa-mef>{tree}</define-fault-tree>\n{EVENTS}{more}</opsa-mef>"


@pytest.mark.parametrize("name", [name for name in ARALIA if name != "cea9601"])
def test_published_trees_to_five_digits(name, tmp_path):
    text = shared(f"data/fault-trees/{name}.xml").read_text("utf-8")
    results = solved(tmp_path, XML_STUDY, tree_xml=text).results
    assert results["method"] == "exact"
    assert results["probability"] == pytest.approx(ARALIA[name], rel=5e-6, abs=0)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (f"<or><and>{A}{B}</and><and>{A}{C}</and></or>", 0.1 * 0.6),
        (f'<label>two</label><atleast min="2">{A}{B}{C}</atleast>', 0.02 + 0.05 + 0.1 - 0.02),
        (f"<xor>{A}<not>{B}</not></xor>", 0.1 * 0.2 + 0.9 * 0.8),
        (f"<nor>{A}{B}</nor>", 0.72),
        (A, 0.1),
        (f"<imply>{A}{B}</imply>", 1 - 0.1 * 0.8),
        (f"<iff>{A}{B}</iff>", 0.02 + 0.72),
        (f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>', 1 - 0.36 - 0.01),
        (f'<and>{A}<constant value="true"/></and>', 0.1),
    ],
)
def test_open_psa_formulas(formula, expected, tmp_path):
    results = solved(tmp_path, XML_STUDY, tree_xml=open_psa(formula)).results
    assert results["probability"] == pytest.approx(expected)


def call(tag, *arguments):
    parts = (a if isinstance(a, str) else f'<float value="{a}"/>' for a in arguments)
    return f"<{tag}>{''.join(parts)}</{tag}>"


TIME = "<system-mission-time/>"
PARAMETERS = (
    f'<define-parameter name="yearly" unit="years-1">{call("div", 1, 50)}</define-parameter>'
    '<define-parameter name="loop"><parameter name="loop"/></define-parameter>'
)


def event_of(expression):
    event = f'<define-basic-event name="d">{expression}</define-basic-event>'
    return open_psa('<event name="d"/>', event + PARAMETERS)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (call("exponential", 1e-5, TIME), 1 - exp(-0.1752)),
        (call("exponential", '<parameter name="yearly"/>', TIME), 1 - exp(-0.04)),
        (call("exponential", 0.1, '<system-mission-time unit="years"/>'), 1 - exp(-0.2)),
        (call("Weibull", 34_000, 2, 520, TIME), 1 - exp(-0.25)),
        (call("GLM", 0.1, 1e-3, 3e-3, 250), 0.25 - 0.15 * exp(-1)),
        (call("periodic-test", 1e-3, 100, 50, 380), 1 - exp(-0.03)),
        (call("sub", 1, call("mul", 0.5, call("pow", 0.5, 2)), 0.075), 0.8),
        (call("ite", call("gt", TIME, 10_000), 0.3, 0.4), 0.3),
        (call("switch", call("case", call("lt", 2, 1), 0.3), 0.4), 0.4),
        (call("lognormal-deviate", 0.002, 3, 0.95), 0.002),
        (call("beta-deviate", 1, 3), 0.25),
    ],
)
def test_open_psa_expressions(expression, expected, tmp_path):
    study = XML_STUDY + "mission_time: 17520 h"
    results = solved(tmp_path, study, tree_xml=event_of(expression)).results
    assert results["probability"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ('<parameter name="loop"/>', "defined by itself"),
        (call("div", 1, 0), "cannot be evaluated"),
        (call("exponential", -1, 5), "is negative"),
        (call("Weibull", 1, 2), "with 2 arguments"),
    ],
)
def test_a_bad_expression_is_refused(expression, message, tmp_path):
    with pytest.raises(InputError, match=message):
        solved(tmp_path, XML_STUDY, tree_xml=event_of(expression))


def test_a_mission_time_that_is_not_given_is_a_year_and_says_so(tmp_path):
    solution = solved(tmp_path, XML_STUDY, tree_xml=event_of(call("exponential", 1e-4, TIME)))
    assert solution.results["probability"] == pytest.approx(1 - exp(-0.876))
    assert "8,760 h" in solution.outcome.warnings[0].en


def test_a_private_name_hides_a_public_one_inside_its_component_only(tmp_path):
    more = f"""<define-fault-tree name="u"><define-component name="pier" role="private">
    <define-basic-event name="a"><float value="0.7"/></define-basic-event>
    <define-gate name="inner" role="public">{A}</define-gate>
    <define-gate name="top"><and>{A}{C}</and></define-gate>
    </define-component></define-fault-tree>"""
    tree = open_psa(f'<and>{A}<gate name="inner"/><gate name="u.pier.top"/></and>', more)
    results = solved(tmp_path, XML_STUDY, tree_xml=tree).results
    assert results["probability"] == pytest.approx(0.1 * 0.7 * 0.5)
    assert {row["event"] for row in results["importance"]} == {"a", "u.pier.a", "c"}


@pytest.mark.parametrize(("name", "expected"), [("mission_time", 0.09303), ("private", 0.0199)])
def test_shared_open_psa_files(name, expected, tmp_path):
    text = shared(f"faults/trees/{name}.xml").read_text("utf-8")
    results = solved(tmp_path, XML_STUDY, tree_xml=text).results
    assert results["probability"] == pytest.approx(expected, abs=5e-6)


def test_house_events_parameters_and_rates(tmp_path):
    more = """<define-house-event name="h"><constant value="true"/></define-house-event>
    <define-parameter name="rate"><float value="0.01"/></define-parameter>
    <define-basic-event name="d">
    <exponential><parameter name="rate"/><int value="100"/></exponential></define-basic-event>"""
    tree = open_psa('<and><house-event name="h"/><event name="d"/></and>', more)
    solution = solved(tmp_path, XML_STUDY, tree_xml=tree)
    assert solution.results["probability"] == pytest.approx(0.632121)
    assert "does not depend on 3" in solution.outcome.warnings[0].en


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (open_psa(A, prologue='<!DOCTYPE x [<!ENTITY e "a">]>'), "1: XML entities"),
        (open_psa(A, '<define-CCF-group name="x"/>'), "3: <define-CCF-group> is not supported"),
        (open_psa(f"<maybe>{A}{B}</maybe>"), "2: <maybe> is not supported"),
        (open_psa('<or><gate name="top"/></or>'), "2: the gates form a cycle: top → top"),
        (open_psa(f'<atleast min="3">{A}{B}</atleast>'), "at least 3 of 2 inputs"),
        (open_psa(A, EVENTS), 'repeats "a" from line 3'),
        (open_psa(A).replace("0.1", "nan"), "outside 0 to 1"),
        (open_psa("<not>" * 200 + A + "</not>" * 200), "nested deeper"),
        (open_psa("<or>"), "2: this is not valid XML"),
        ("<html/>", "not Open-PSA"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_xml_is_refused_by_line(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        solved(tmp_path, XML_STUDY, tree_xml=text)


def test_a_yaml_file_with_probabilities_from_the_study(tmp_path):
    tree = "gates:\n  top: {or: [橋脚, 2]}\nevents: {橋脚: 10%}"
    study = "solver: fault_tree\ntree: tree.yaml\nevents: {2: 0.5}"
    assert solved(tmp_path, study, tree_yaml=tree).results["probability"] == pytest.approx(0.55)


@pytest.mark.parametrize(
    ("gates", "message"),
    [
        ("{t: {or: [a, g]}, g: {and: [a, t]}}", r"study.yaml:4: the gates form a cycle"),
        ("{t: {or: [a, scoor]}}", 'reads "scoor".*did you mean "scour"'),
        ("{t: {or: [a], and: [scour]}}", "needs one of"),
        ("{t: {at_least: 1}}", "needs one of"),
        ("{t: {not: [a, scour]}}", "takes one"),
        ("{t: {or: a}, u: {or: scour}}", "name one as `top`"),
        ("{a: {or: scour}}", "more than one of"),
    ],
)
def test_bad_yaml_trees(gates, message, tmp_path):
    study = f"solver: fault_tree\ntree:\n  events: {{a: 0.1, scour: 0.2}}\n  gates: {gates}"
    with pytest.raises(InputError, match=message):
        solved(tmp_path, study)


def test_a_tree_over_its_limit_gets_a_labelled_estimate(tmp_path):
    tree = open_psa(f'<atleast min="2">{A}{B}{C}</atleast>')
    solution = solved(tmp_path, XML_STUDY + "most_nodes: 3\nsamples: 100000", tree_xml=tree)
    low, high = solution.results["interval"]
    assert solution.results["method"] == "sampled"
    assert 0.145 < low < 0.15 < high < 0.155
    assert "sampled estimate" in solution.outcome.warnings[0].en
    assert solution.outcome.facts["top_event_chance"] == pytest.approx(high)
