"""A comparison of two versions as a document."""

from collections.abc import Iterator

from spansage.authoring.comparison.comparer import VersionComparison
from spansage.engine.checks.versions.effects import CaseEffect
from spansage.engine.checks.versions.entries import RuleChange
from spansage.engine.errors import Place
from spansage.engine.language.describing import SEMICOLON, joined
from spansage.engine.text import Text
from spansage.render.document import Block, Bullets, Document, Heading, Notice, Paragraph, Table

MAX_BRIDGES_SHOWN = 100
MAX_SKIPPED_SHOWN = 10
MAX_MEMBERS_SHOWN = 10  # for one bridge

_TITLE = Text("Changes from {old} to {new}", "{old} から {new} への変更")
_VERSIONS = Text("Versions {old} and {new}", "版 {old} と {new}")
_RULES = Text("Changes to the rules", "ルールの変更")
_WORDING = Text("Changes to wording and sources", "文言・出典の変更")
_NUMBERED = Text("[{number}] {message} ({place})", "[{number}] {message}（{place}）")
_COUNTS = Text(
    "Compared: {compared}. Changed class: {classes}. Changed score only: {scores}.",
    "比較した{compared}件のうち、判定区分が変わるもの{classes}件、健全度のみ変わるもの{scores}件です。",
)
_MILDER = Text("Given a milder class: {count}.", "判定区分が軽くなるものが{count}件あります。")
_IN_DETAIL = Text(
    "Same class, but a member's class, a likely cause or a summary changes: {count}.",
    "橋梁の判定区分は同じで、部材の判定区分・推定原因・集約結果が変わるものが{count}件あります。",
)
_MILDER_MEMBERS = Text(
    "Members given a milder class: {count}.", "判定区分が軽くなる部材が{count}件あります。"
)
_DETAILS = Text("Members, causes and summaries", "部材・原因・集約結果")
_LIKELY = Text("now likely: {names}", "新たに推定：{names}")
_UNLIKELY = Text("no longer likely: {names}", "推定されなくなる：{names}")
_MORE_MEMBERS = Text("and {count} more members", "ほか{count}部材")
_COLUMNS = [
    Text("Bridge", "橋梁"),
    Text("Class", "判定区分"),
    Text("Scores", "健全度"),
    Text("Why", "理由"),
]
_FROM_TO = Text("{old} → {new}")
_NONE = Text("none", "なし")
_CAUSES = Text("changes {numbers}", "変更 {numbers}")
_NOT_RAISED = Text("no longer raised by {rules}", "{rules} が適用されなくなる")
_MORE = Text(
    "And {count} more; spansage diff --json lists all.",
    "ほか{count}件は spansage diff --json で確認できます。",
)
_SKIPPED = Text("Not compared: {count}.", "比較できなかったものが{count}件あります。")


def comparison_document(old: str, new: str, comparison: VersionComparison) -> Document:
    """Return the report of `diff`."""
    versions = _VERSIONS.format(old=comparison.old.hash[:12], new=comparison.new.hash[:12])
    blocks = list(change_blocks(comparison.changes))
    if comparison.compared or comparison.skipped:
        blocks += bridge_blocks(comparison)
    return Document(_TITLE.format(old=old, new=new), blocks, versions)


def change_blocks(changes: list[RuleChange]) -> Iterator[Block]:
    """Yield the numbered changes: first to the rules, then to wording and sources."""
    if not changes:
        yield Paragraph(Text("The rules are the same.", "ルールに変更はありません。"))
    for heading, wording_only in ((_RULES, False), (_WORDING, True)):
        lines = [
            _NUMBERED.format(number=number, message=c.message, place=Place(c.file, c.line))
            for number, c in enumerate(changes, 1)
            if c.wording_only == wording_only
        ]
        if lines:
            yield from (Heading(heading), Bullets(lines))


def bridge_blocks(comparison: VersionComparison) -> Iterator[Block]:
    """Yield the affected bridges. Those with a milder class come first, as they are the risk."""
    bridges = sorted(comparison.bridges, key=_urgency, reverse=True)
    classes = sum(bridge.changes_class for bridge in bridges)
    yield Heading(Text("Bridges", "橋梁への影響"))
    in_detail = sum(bridge.changes_in_detail and not bridge.changes_class for bridge in bridges)
    scores = len(bridges) - classes - in_detail
    yield Paragraph(_COUNTS.format(compared=comparison.compared, classes=classes, scores=scores))
    if in_detail:
        yield Paragraph(_IN_DETAIL.format(count=in_detail))
    if milder := sum(bridge.milder for bridge in bridges):
        yield Notice(_MILDER.format(count=milder))
    if milder := sum(member.milder for bridge in bridges for member in bridge.members):
        yield Notice(_MILDER_MEMBERS.format(count=milder))
    if shown := bridges[:MAX_BRIDGES_SHOWN]:
        columns, rows = list(_COLUMNS), [_row(bridge) for bridge in shown]
        if any(bridge.changes_in_detail for bridge in shown):
            columns.insert(2, _DETAILS)
            for row, bridge in zip(rows, shown, strict=True):
                row.insert(2, _details(bridge))
        yield Table(Text(), columns, rows)
    if len(bridges) > MAX_BRIDGES_SHOWN:
        yield Paragraph(_MORE.format(count=len(bridges) - MAX_BRIDGES_SHOWN))
    if skipped := comparison.skipped:
        yield Notice(_SKIPPED.format(count=sum(each.count for each in skipped)))
        yield Bullets(
            [joined([each.id, each.cause], Text(": ")) for each in skipped[:MAX_SKIPPED_SHOWN]]
        )


def _urgency(bridge: CaseEffect) -> tuple[float, ...]:
    milder_member = any(member.milder for member in bridge.members)
    return (
        bridge.milder,
        bridge.changes_class,
        milder_member,
        bridge.changes_in_detail,
        _move(bridge),
    )


def _details(bridge: CaseEffect) -> Text:
    """Return the members that change class, the milder first, then the causes and summaries."""
    members = sorted(bridge.members, key=lambda member: not member.milder)
    parts = [_moved(m.id, m.old_class, m.new_class) for m in members[:MAX_MEMBERS_SHOWN]]
    if len(members) > MAX_MEMBERS_SHOWN:
        parts.append(_MORE_MEMBERS.format(count=len(members) - MAX_MEMBERS_SHOWN))
    for wording, names in ((_LIKELY, bridge.now_likely), (_UNLIKELY, bridge.no_longer_likely)):
        parts += [wording.format(names=joined(names))] * bool(names)
    parts += [_moved(name, move.old, move.new) for name, move in bridge.summaries.items()]
    return joined(parts, SEMICOLON)


def _moved(name: str, old: object, new: object) -> Text:
    before, after = (_NONE if value is None else value for value in (old, new))
    return Text(f"{name} ") + _FROM_TO.format(old=before, new=after)


def _size(old: float | None, new: float | None) -> float:
    return 100.0 if old is None or new is None else abs(new - old)


def _move(bridge: CaseEffect) -> float:
    return max((_size(move.old, move.new) for move in bridge.scores.values()), default=0.0)


def _row(bridge: CaseEffect) -> list[Text | str]:
    classes = [bridge.old_class or _NONE, bridge.new_class or _NONE]
    why = [
        wording.format(numbers=joined(names), rules=joined(names))
        for wording, names in (
            (_CAUSES, [f"[{number}]" for number in bridge.causes]),
            (Text("now raised by {rules}", "{rules} が新たに適用"), bridge.raised_by),
            (_NOT_RAISED, bridge.no_longer_raised_by),
        )
        if names
    ]
    shown = _FROM_TO.format(old=classes[0], new=classes[1]) if bridge.changes_class else classes[0]
    return [bridge.id, shown, _scores(bridge), joined(why, SEMICOLON)]


def _scores(bridge: CaseEffect) -> Text:
    """Return the change of the highest goal that changes, and of the one that changes most."""
    moves = bridge.scores
    most = sorted(moves, key=lambda goal: _size(moves[goal].old, moves[goal].new))[-1:]
    parts = []
    for goal in dict.fromkeys([*list(moves)[:1], *most]):
        old, new = (_NONE if s is None else f"{s:.1f}" for s in (moves[goal].old, moves[goal].new))
        parts.append(joined([goal, _FROM_TO.format(old=old, new=new)], Text(" ")))
    return joined(parts)
