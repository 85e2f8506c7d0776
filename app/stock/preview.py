"""What an import would do, for a reader and as data."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from spansage.engine.text import Language, Text
from spansage.inventory.register import Register
from spansage.maintenance.recorded import class_in_record, records_kb
from spansage.maintenance.wording import recorded_date
from spansage.render.document import Block, Bullets, Document, Figures, Notice, Paragraph, Table
from spansage.stock.importing import BridgeChange, ImportPlan
from spansage.stock.particulars import shown_value
from spansage.stock.words import COUNTS, LABELS, VALUES
from spansage.storage.days import is_future
from spansage.storage.stock.records import days_of

IMPORT_FORMAT = 1
MAX_SHOWN = 100  # rows of each table

TITLE = Text("What this import changes", "取込による変更内容")
_SEVERITY = {"I": 0, "II": 1, None: 2, "III": 3, "IV": 4}
_GROUPS = {
    "milder": Text("Milder, by a later inspection", "新しい点検で判定区分が軽くなる橋梁"),
    "worse": Text("Worse", "判定区分が重くなる橋梁"),
    "gone": Text("Gone from the register", "台帳から除外された橋梁"),
    "changed": Text("Other changes", "その他の変更"),
    "new": Text("New, the worst first", "新規の橋梁（判定区分の重い順）"),
}
_COLUMNS = (
    LABELS["owner_id"],
    LABELS["name"],
    Text("Recorded class", "台帳の判定区分"),
    Text("Change", "内容"),
)
_FIRST_OF = Text(
    "{title}: the first {shown} of {count:,}", "{title}：{count:,}件中、先頭の{shown}件"
)
_ALL_OF = Text("{title}: {count}", "{title}：{count}件")
_INSPECTION = Text("inspection of {when}: {found}", "点検 {when}：{found}")
_WORK = Text("repair in {when}", "補修 {when}")
_PARTICULAR = Text("{label}: {old} → {new}", "{label}：{old} → {new}")
_FAULTS = Text("Rows to check; they are imported too", "確認が必要な行（これらの行も取り込みます）")
_FAULT_COLUMNS = (Text("Row", "行"), LABELS["name"], Text("What is wrong", "内容"))
_UNUSED = Text("Columns of {file} that are not read: {names}", "{file} の読み込まない列：{names}")
_NOTICES = {
    "older": Text(
        "This register is older than the stored one. It only adds history and fills blanks.",
        "この台帳は登録済みのものより古いため、過去の点検記録の追加と空欄の補完のみを行います。",
    ),
    "no_class": Text(
        "No row has a class. If the register has classes, their column was not recognised.",
        "判定区分のある行がありません。台帳に判定区分がある場合は、その列を認識できていません。",
    ),
    "no_date": Text(
        "Classes without a date: {count:,}. They count, but lift nothing and give no due date.",
        "点検時期のない判定区分が{count:,}件あります。判定には含めますが、以前の判定の解除や期限の計算には用いません。",
    ),
    "future": Text(
        "Inspections dated in the future: {count:,}. Their classes count, but lift nothing.",
        "未来の日付の点検が{count:,}件あります。判定には含めますが、以前の判定の解除には用いません。",
    ),
    "held": Text(
        "Bridges that keep a worse class than this register gives: {count:,}."
        " Only a certainly later inspection lifts a class.",
        "この台帳より重い判定区分のままとなる橋梁が{count:,}橋あります。判定区分は、確実に後の点検によってのみ軽くなります。",
    ),
    "gone": Text(
        "A bridge that is gone keeps its records. One of class III or IV, or one that is merely"
        " left out, is counted until an author retires it.",
        "除外された橋梁も記録は残ります。判定区分Ⅲ・Ⅳの橋梁と、記載がないだけの橋梁は、編集者が管理対象外とするまで集計に含めます。",
    ),
    "repeated": Text(
        "Rows that repeat a bridge, and were joined to it: {count:,}.",
        "同じ橋梁の重複行{count:,}行は、1橋にまとめます。",
    ),
}


def notices(plan: ImportPlan, register: Register) -> list[Text]:
    """Return what the reader should know before importing."""
    rows, added = register.bridges, [r for change in plan.changes for r in change.after.records]
    counts = {
        "older": plan.is_older,
        "no_class": (rows["recorded_class"].is_null() & rows["lowest_rating"].is_null()).all(),
        "no_date": sum(bool(r.class_) and not r.inspected_on for r in added),
        "future": sum(
            bool((days := days_of(r.inspected_on)) and is_future(days[0])) for r in added
        ),
        "held": 0 if plan.is_older else sum(map(_is_held, plan.changed)),
        "gone": len(plan.gone),
        "repeated": plan.repeated,
    }
    own = [_NOTICES[name].format(count=count) for name, count in counts.items() if count]
    return [*own, *register.account.warnings(records_kb())]


def _is_held(change: BridgeChange) -> bool:
    listed = (class_in_record(r.class_, r.rating) for r in change.after.records[-1:])
    return any(name and _SEVERITY[name] < _SEVERITY[change.classes[1]] for name in listed)


def _groups(plan: ImportPlan) -> dict[str, list[BridgeChange]]:
    groups: dict[str, list[BridgeChange]] = {name: [] for name in _GROUPS}
    for change in plan.changed:
        before, after = (_SEVERITY[name] for name in change.classes)
        has_moved = None not in change.classes and before != after
        groups[("worse" if after > before else "milder") if has_moved else "changed"].append(change)
    groups |= {"new": plan.new, "gone": plan.gone}
    return {name: sorted(group, key=_worst_first) for name, group in groups.items()}


def _worst_first(change: BridgeChange) -> int:
    return -max(_SEVERITY[name] if name else -1 for name in change.classes)


def _details(change: BridgeChange) -> Iterator[Text]:
    before, after = change.before, change.after
    if after.listing != (before.listing if before else "listed"):
        yield VALUES["listing"][after.listing]
    for r in after.records:
        found = class_in_record(r.class_, r.rating) or r.class_text or "–"
        yield _INSPECTION.format(when=recorded_date(r.inspected_on), found=found)
    yield from (_WORK.format(when=recorded_date(when)) for when in after.work_dates)
    for field, values in change.particulars.items() if before else ():
        old, new = (shown_value(field, value) for value in values)
        yield _PARTICULAR.format(label=LABELS[field], old=old, new=new)


def _row(change: BridgeChange) -> tuple[str, str, str, Text]:
    before, after = (name or "–" for name in change.classes)
    classes = f"{before} → {after}" if change.before and before != after else after
    details = list(_details(change))
    said = Text("; ".join(d["en"] for d in details), "、".join(d["ja"] for d in details))
    return change.after.owner_id or "", change.after.name, classes, said


def _title(title: Text, count: int) -> Text:
    wording = _FIRST_OF if count > MAX_SHOWN else _ALL_OF
    return wording.format(title=title, count=count, shown=MAX_SHOWN)


def _faults(register: Register) -> pl.DataFrame:
    fault = pl.concat_str("error", "warning", separator=" ", ignore_nulls=True)
    rows = register.bridges.select("file", "row", pl.coalesce("name", "id"), fault=fault)
    return rows.filter(pl.col("fault") != "")


def preview_tables(plan: ImportPlan, register: Register) -> list[Table]:
    """Return a table of each kind of change, and one of the rows that have faults."""
    tables = [
        Table(
            _title(_GROUPS[name], len(group)),
            _COLUMNS,
            [*map(_row, group[:MAX_SHOWN])],
            name == "new",
        )
        for name, group in _groups(plan).items()
        if group
    ]
    if (faults := _faults(register)).height:
        rows = [(f"{file}:{row}", *rest) for file, row, *rest in faults[:MAX_SHOWN].iter_rows()]
        tables.insert(0, Table(_title(_FAULTS, faults.height), _FAULT_COLUMNS, rows))
    return tables


def reading_notes(register: Register) -> list[Text]:
    """Return what the files hold that was not read."""
    unused = [
        _UNUSED.format(file=file, names=", ".join(names))
        for file, names in register.unmatched.items()
        if names
    ]
    return [*register.account.remarks(), *unused]


def preview_document(plan: ImportPlan, register: Register, outcome: Text) -> Document:
    """Return the preview for the terminal or a file. `outcome` says whether it was written."""
    blocks: Sequence[Block] = [
        *preview_tables(plan, register),
        Bullets(reading_notes(register)),
        Figures([(COUNTS[name], count) for name, count in plan.counts.items()]),
        *map(Notice, notices(plan, register)),
        Paragraph(outcome),
    ]
    return Document(TITLE, blocks)


def preview_data(
    plan: ImportPlan, register: Register, number: int | None, lang: Language
) -> dict[str, Any]:
    """Return the whole preview as plain data. `number` is the import's, if it was written."""
    groups = {"new": plan.new, "changed": plan.changed, "gone": plan.gone}
    changes = [
        {
            "change": name,
            "id": change.after.id,
            "owner_id": change.after.owner_id or None,
            "name": change.after.name,
            "class_before": change.classes[0],
            "class_after": change.classes[1],
            "details": [text[lang] for text in _details(change)],
        }
        for name, group in groups.items()
        for change in group
    ]
    return {
        "format": IMPORT_FORMAT,
        "import": number,
        "digest": plan.digest,
        "counts": plan.counts,
        "notices": [text[lang] for text in notices(plan, register)],
        "faults": _faults(register).to_dicts(),
        "changes": changes,
    }
