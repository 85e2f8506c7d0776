"""Bridges with members, written as tables in each layout that a batch reads."""

import csv
import random

from spansage.engine.reading.members import split_members


def _is_damage(kb, name):
    return "a" in kb.facts[name].options and bool(kb.facts[name].aliases)


def one_row(kb, name, case):
    yield {"id": name, **case}


def member_rows(kb, name, case):
    own, members = split_members(case)
    yield {"bridge_id": name, **own}
    for member, facts in members.items():
        rest = {fact: value for fact, value in facts.items() if fact != "member"}
        yield {"bridge_id": name, "type": facts["member"], "member_id": member, **rest}


def damage_rows(kb, name, case):
    own, members = split_members(case)
    for member, facts in members.items():
        label = kb.member_types[facts["member"]].label.ja
        rest = {n: v for n, v in facts.items() if not _is_damage(kb, n)}
        del rest["member"], rest["damage"]
        row = {"橋梁ID": name, **own, "名称": label, "部材番号": member, **rest}
        if facts["damage"] == "no":
            yield row | {"損傷の種類": "なし", "損傷程度の評価": "a"}
        else:
            yield row | {"損傷の種類": "あり"}
        for fact in (n for n in facts if _is_damage(kb, n)):
            yield row | {"損傷の種類": kb.facts[fact].aliases[0], "損傷程度の評価": facts[fact]}


LAYOUTS = [one_row, member_rows, damage_rows]


def write_table(path, kb, cases, layout):
    """Write {id: case} with the rows shuffled, so that those of a bridge stand apart."""
    rows = [row for name, case in cases.items() for row in layout(kb, name, case)]
    random.Random(0).shuffle(rows)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(c for row in rows for c in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path
