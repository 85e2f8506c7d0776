"""The JavaScript that a device runs gives what the engine gives."""

import json
from pathlib import Path

import pytest

from spansage.consultation.field.packs import device_rules
from spansage.consultation.field.values import to_device
from spansage.engine.consultation.answers import replies_to_findings
from spansage.engine.consultation.proposals import with_needed_members
from spansage.engine.inference.evaluation import evaluate
from spansage.engine.inference.needs import is_met, is_open, needs
from spansage.engine.reading.answers import Answer, parse_answer, parse_answers
from spansage.library import load_kb
from spansage.web import application
from support.browser import chromium, page_at
from support.random_bridges import RandomBridges, answers_of
from support.random_cases import random_findings

SCRIPTS = Path(application.__file__).with_name("static") / "field"


@pytest.fixture(scope="module")
def page():
    """A page that is given the scripts from their files, so no server is needed."""
    with chromium() as browser, page_at(browser, "http://127.0.0.1") as page:
        page.route("**/blank", lambda route: route.fulfill(content_type="text/html", body=""))
        page.route(
            "**/static/field/**",
            lambda route: route.fulfill(
                path=SCRIPTS / route.request.url.partition("/field/")[2],
                content_type="text/javascript",
            ),
        )
        page.goto("/blank")
        yield page


EVALUATE = """async ([exported, cases]) => {
  const { evaluate, indexed } = await import("/static/field/rules/chain.js");
  const { unmetNeeds } = await import("/static/field/rules/needs.js");
  const rules = indexed(JSON.parse(exported));
  return JSON.stringify(JSON.parse(cases).map((answers) => {
    const { own, members, raised } = evaluate(rules, answers);
    return Object.fromEntries([own, ...members].map((row) => [row.id ?? "", {
      raised: row.id ? row.raised() : raised,
      facts: Object.fromEntries([...row.facts].filter(([name]) => row.has(name))),
      open: rules.facts.filter((fact) => fact.ask && row.isOpen(fact.id)).map((fact) => fact.id),
      unmet: unmetNeeds(row, members).map((need) => rules.needs.indexOf(need)),
      contradicts: row.contradictions.length > 0,
    }]));
  }));
}"""


def engine_rows(record):
    memory, kb = record.memory, record.memory.kb
    opened = {name: is_open(memory, name) for name, fact in kb.facts.items() if fact.ask}
    met = [is_met(memory, need) for need in needs(kb)]
    summaries = {n for each in kb.summaries.values() for n in each.facts if kb.types_of(n)}
    values = {name: (value, memory.applies(name)) for name, value in memory.findings.items()}
    for row in range(memory.findings.count):
        facts = {
            n: list(a)
            for n, (value, has) in values.items()
            if has[row] and (a := value.answer(row))
        }
        yield {
            "raised": max(int(record.verdict[row]), 0),
            "facts": {
                n: pytest.approx(v)
                for n, v in facts.items()
                if "member" in facts or n not in summaries
            },
            "open": [name for name, rows in opened.items() if rows[row]],
            "unmet": [n for n, rows in enumerate(met) if not rows[row]],
            "contradicts": any(d.cases[row] for d in record.doubts if not d.of_members),
        }


def random_answers(kb, count):
    if kb.member_types:
        bridges = RandomBridges(kb, seed=19)
        return [answers_of(bridges.bridge()) for _ in range(count)]
    findings = random_findings(kb, count, seed=19, unknown_share=0.4)
    return [
        {n: a for n, value in findings.items() if (a := value.answer(case))}
        for case in range(count)
    ]


@pytest.mark.parametrize(
    ("name", "count"), [("road_bridge", 40), ("rc_bridge", 100), ("nbi_screening", 60)]
)
def test_the_device_equals_the_engine(page, name, count):
    kb = load_kb(name)
    cases = random_answers(kb, count)
    for case in cases[::3]:  # ranges, too
        for key, (low, _) in list(case.items()):
            if kb.facts[key].unit == "mm":
                case[key] = Answer(low / 2, low)
    sent = [json.dumps(device_rules(kb)), json.dumps([to_device(kb, case) for case in cases])]
    found = json.loads(page.evaluate(EVALUATE, sent))
    record = evaluate(kb, replies_to_findings(cases), asked=kb.facts)
    for case, expected in zip(found, engine_rows(record), strict=True):
        assert case[""] == expected
    if members := record.members:
        for owner, member, expected in zip(
            members.owner, members.ids, engine_rows(members.record), strict=True
        ):
            assert found[owner][member] == expected
    assert len({case[""]["raised"] for case in found}) >= len(kb.classes) - 1


def test_the_device_proposes_members_and_reads_numbers_as_the_engine_does(page, road_bridge):
    fittings = [{"has_bearings": x, "has_joints": "yes", "has_railings": x} for x in ("yes", "no")]
    forms = [
        {"material": "rc", "form": f, "spans": n}
        for f in road_bridge.facts["form"].options
        for n in (1, 3)
    ]
    cases = [parse_answers(road_bridge.facts, form | each) for form in forms for each in fittings]
    typed = [
        ("crack_width", t)
        for t in (
            "0.3",
            "０．３",
            ".5",
            "0,3",
            "0.2-0.4",
            "0.2〜0.4 mm",
            "201",
            "-1",
            "0.4-0.2",
            "x",
            "1 2",
        )
    ]
    typed += [
        ("year_built", t)
        for t in ("1965", "S40", "昭和４０年", "令和元年", "S65", "65", "1955-1960")
    ]
    typed += [("spans", t) for t in ("3", "2.5", "0", "1-2")]
    proposed, read = page.evaluate(
        """async ([exported, cases, typed]) => {
          const { indexed } = await import("/static/field/rules/chain.js");
          const rules = indexed(JSON.parse(exported));
          const { withNeededMembers } = await import("/static/field/rules/needs.js");
          const { readNumber } = await import("/static/field/rules/values.js");
          return [cases.map((answers) => withNeededMembers(rules, answers)),
            typed.map(([fact, text]) => readNumber(rules.fact.get(fact), text).value ?? null)];
        }""",
        [
            json.dumps(device_rules(road_bridge)),
            [to_device(road_bridge, c) for c in cases],
            [list(t) for t in typed],
        ],
    )
    assert proposed == [
        to_device(road_bridge, with_needed_members(road_bridge, c, {})) for c in cases
    ]
    for (fact, text), value in zip(typed, read, strict=True):
        try:
            low, high = parse_answer(road_bridge.facts[fact], text)
        except ValueError:
            assert value is None, text
        else:
            assert value == (low if low == high else [low, high]), text
