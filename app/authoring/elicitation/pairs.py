"""Pairwise judgements: their questionnaire, its answers, and the hierarchies that they suggest."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

import numpy as np

from spansage.authoring.drawing.diagram import Arrow, Box, Diagram
from spansage.authoring.elicitation.questionnaire import EXPERT, expert_columns, is_remark_column
from spansage.engine.elicitation.structure import Candidate, Hierarchy
from spansage.engine.errors import InputError, Place, quote, raise_faults
from spansage.engine.inference.evidence import Array
from spansage.engine.language.describing import joined
from spansage.engine.language.editing import flow
from spansage.engine.text import Language, Text
from spansage.io.tables.reader import RawTable, header_key, read_table
from spansage.io.xlsx_writer import add_sheet, new_workbook
from spansage.render.document import Block, Bullets, Document, Figures, Heading, Notice

MAX_FACTORS = 100
DISPUTED_RANGE = 0.5

FACTOR = Text("Factor", "要因")
BEARS_ON = Text("Bears on", "影響先")
_HINT = Text(
    "How far does the factor bear on the other? 0: not at all. 1: certainly.",
    "要因が影響先にどの程度影響するかを、0（影響しない）〜1（確実に影響する）で入力します。",
)
_CANDIDATE = Text("Candidate {number}: {settings}", "候補{number}：{settings}")
_LEVEL = Text("Level {number}", "第{number}層")
_ISOLATED = Text("Unconnected", "孤立")
_MERGED = Text(
    "These bear on each other, so they are one node: {names}.",
    "互いに影響するため1つにまとめました：{names}",
)
_UNANSWERED = Text(
    "{count} pairs have no answer, and are taken as unrelated.",
    "未回答の{count}組は、関係がないものとしました。",
)
_DISPUTED = Text(
    "The experts differ by 0.5 or more on: {pairs}.", "回答に0.5以上の差がある組：{pairs}"
)
_NOT_SQUARE = Text(
    'needs the columns "Factor" and "Bears on", or else the same factors, once each, '
    "down its first column and along its header (look at {names})",
    "列「要因」と「影響先」を設けるか、先頭の列と見出しの行に同じ要因を1回ずつ並べてください"
    "（確認する箇所：{names}）",
)

PairAnswers = dict[tuple[str, str], list[float]]


@dataclass(frozen=True)
class PairwiseJudgements:
    """The mean of the experts' answers for each pair."""

    factors: list[str]
    matrix: Array
    unanswered: int
    disputed: list[tuple[str, str]]


def write_pairs(path: Path, factors: Sequence[str], experts: int, lang: Language) -> None:
    """Write a questionnaire workbook with a row for each ordered pair of factors."""
    if not 2 <= len(set(factors)) == len(factors) <= MAX_FACTORS:
        raise InputError(
            Text(
                f"name from 2 to {MAX_FACTORS} different factors",
                f"異なる要因を2〜{MAX_FACTORS}個指定してください",
            )
        )
    names = [EXPERT.format(number=number + 1)[lang] for number in range(experts)]
    rows = list(permutations(factors, 2))
    with new_workbook(path) as book:
        sheet = add_sheet(book, FACTOR[lang], [FACTOR[lang], BEARS_ON[lang], *names], rows)
        limits = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 1}
        sheet.data_validation(1, 2, len(rows), 1 + experts, limits | {"input_message": _HINT[lang]})


def read_judgements(paths: Sequence[Path]) -> PairwiseJudgements:
    """Read files that list pairs with a column for each expert, or hold one expert's matrix."""
    answers: PairAnswers = defaultdict(list)
    for path in dict.fromkeys(paths):
        sheet = read_table(path, expected=[FACTOR.en, FACTOR.ja, BEARS_ON.en, BEARS_ON.ja])
        is_list = sheet.find(BEARS_ON.en, BEARS_ON.ja)
        for pair, values in _listed(sheet) if is_list else _square(sheet):
            answers[pair] += [float(value) for value in values if not np.isnan(value)]
    factors = list(dict.fromkeys(name for pair in answers for name in pair))
    if not 2 <= len(factors) <= MAX_FACTORS:
        raise InputError(
            Text(
                f"there are {len(factors)} factors; compare from 2 to {MAX_FACTORS}",
                f"要因が{len(factors)}個あります。比較できるのは2〜{MAX_FACTORS}個です",
            )
        )
    given = {pair: answers[pair] for pair in permutations(factors, 2) if answers[pair]}
    return PairwiseJudgements(
        factors,
        np.array([[np.mean(given.get((a, b), 0.0)) for b in factors] for a in factors]),
        unanswered=len(factors) * (len(factors) - 1) - len(given),
        disputed=[pair for pair, x in given.items() if np.ptp(x) >= DISPUTED_RANGE - 1e-9],
    )


def _names(sheet: RawTable, column: str) -> list[str]:
    blanks = sheet.frame[column].is_null().arg_true()
    cause = Text("a factor is needed here", "要因を記入してください")
    raise_faults(sheet.fault(row, column, cause) for row in blanks)
    return [" ".join(name.split()) for name in sheet.frame[column]]


def _listed(sheet: RawTable) -> Iterator[tuple[tuple[str, str], Array]]:
    columns = [sheet.require(FACTOR.en, FACTOR.ja), sheet.require(BEARS_ON.en, BEARS_ON.ja)]
    pairs = zip(_names(sheet, columns[0]), _names(sheet, columns[1]), strict=True)
    values = np.column_stack(list(expert_columns(sheet, columns, 1).values()))
    return zip(pairs, values, strict=True)


def _square(sheet: RawTable) -> Iterator[tuple[tuple[str, str], Array]]:
    rows = _names(sheet, sheet.columns[0])
    headers = {header_key(column): column for column in sheet.columns[1:]}
    keys = [header_key(name) for name in rows]
    unmatched = [name for name, key in zip(rows, keys, strict=True) if key not in headers]
    unmatched += [
        c for key, c in headers.items() if key not in keys and not is_remark_column(sheet, c)
    ]
    if unmatched or len(set(keys)) < len(keys):
        names = joined(map(quote, unmatched[:5])) or Text("the repeats", "重複している要因")
        raise InputError(_NOT_SQUARE.format(names=names), Place(sheet.file))
    columns, nothing = expert_columns(sheet, sheet.columns[:1], 1), np.full(len(rows), np.nan)
    for position, child in enumerate(rows):
        for parent, key in zip(rows, keys, strict=True):
            yield (child, parent), columns.get(headers[key], nothing)[position : position + 1]


def goals_yaml(hierarchy: Hierarchy) -> str:
    """Return the hierarchy as the `goals` of a rule file. The lowest goals still need tables."""
    names = [name for level in hierarchy.levels for name in level]
    ids: dict[str, str] = {}
    for number, name in enumerate(names, 1):
        word = re.sub(r"\W+", "_", name.casefold()).strip("_")[:60]
        ids[name] = word if word and word not in ids.values() else f"{word}_{number}"
    lines = ["goals:"]
    for name in names:
        links = [
            f"      {flow(ids[k.child])}: {{}}  # judged {k.strength:g}"
            for k in hierarchy.links
            if k.parent == name
        ]
        lines += [f"  {flow(ids[name])}:", f"    label: {flow(name)}"]
        lines += ["    from:", *links] if links else ["    tables: []  # to be written"]
    return "\n".join(lines) + "\n"


def hierarchy_document(
    judgements: PairwiseJudgements, found: Sequence[Candidate]
) -> tuple[Document, dict[int, Diagram]]:
    """Return the report, and the diagram of each candidate by the position of its heading."""
    blocks: list[Block] = []
    diagrams = {}
    if judgements.unanswered:
        blocks.append(Notice(_UNANSWERED.format(count=judgements.unanswered)))
    if judgements.disputed:
        blocks.append(Notice(_DISPUTED.format(pairs=joined(map(" → ".join, judgements.disputed)))))
    for number, candidate in enumerate(found, 1):
        built = candidate.hierarchy
        settings = joined(f"(P {s.threshold:g}, λ {s.lambda_:g})" for s in candidate.settings)
        title = _CANDIDATE.format(number=number, settings=settings)
        boxes = {
            name: Box(Text(name)) for level in (*built.levels, built.isolated) for name in level
        }
        arrows = [Arrow(link.child, link.parent) for link in built.links]
        diagrams[len(blocks)] = Diagram(title, boxes, arrows)
        blocks += [Heading(title), *_candidate_blocks(built)]
    return Document(Text("Candidate hierarchies", "階層構造の候補"), blocks), diagrams


def _candidate_blocks(built: Hierarchy) -> Iterator[Block]:
    rows = [(_LEVEL.format(number=n), joined(level)) for n, level in enumerate(built.levels, 1)]
    yield Figures(rows + [(_ISOLATED, joined(built.isolated))] * bool(built.isolated))
    children = defaultdict(list)
    for link in built.links:
        children[link.parent].append(f"{link.child} ({link.strength:.2f})")
    yield Bullets([Text(f"{parent} ← {', '.join(names)}") for parent, names in children.items()])
    if built.groups:
        yield Notice(_MERGED.format(names=joined(built.groups)))
