"""Findings that an inspector's note proposes. None is an answer until the inspector accepts it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from spansage.consultation.consultation import Consultation
from spansage.consultation.replies import read_replies
from spansage.engine.errors import InputError, quote
from spansage.engine.language.schema import MEMBER
from spansage.engine.reading.members import qualify
from spansage.engine.reading.numbers import normalise
from spansage.engine.remarks.reader import RemarkFinding, RemarkReading, remark_reader
from spansage.engine.text import Text

DAMAGE_FACT = "damage"  # "Has this member any damage?"
NEW_MEMBER = "+"
MAX_PROPOSALS = 60
_ID_REACH = 8  # characters before a finding's first word in which its member's id may stand

_CHOOSE = Text("choose the member for {words}", "{words} の部材を選んでください")
_TOO_MANY = Text(
    "the note proposes more than {count} findings; split it",
    "メモから読み取った損傷が{count}件を超えます。メモを分けてください",
)
_NO_PROPOSAL = Text("the note has no proposal {number}", "メモに候補 {number} はありません")


class NoteProposal(NamedTuple):
    """A finding of a note, with the answers that it proposes and the members that it may be of."""

    finding: RemarkFinding
    words: str
    answers: dict[str, str | float]  # by fact
    members: list[str]
    member: str | None  # the one that is meant, if the note makes that plain


class Acceptance(NamedTuple):
    """The inspector's choice for a proposal: a member's id or NEW_MEMBER, and perhaps a grade."""

    member: str
    grade: str | None = None


def read_note(consultation: Consultation, text: str) -> RemarkReading:
    """Read a note, with what the consultation knows of the bridge."""
    reader, answers = remark_reader(consultation.kb), consultation.record.answers
    return reader.read(text, {name: str(answers.get(name)) for name in reader.case_facts})


def note_proposals(
    consultation: Consultation, reading: RemarkReading, about: str | None = None
) -> list[NoteProposal]:
    """Return what a note proposes. `about` is the member that the note is attached to."""
    proposals: dict[tuple[object, ...], NoteProposal] = {}
    for finding in reading.findings:
        members = _candidates(consultation, finding)
        member = _meant(reading, finding, members, about)
        answers = _answers(consultation, finding)
        proposal = NoteProposal(finding, reading.quotation([finding]), answers, members, member)
        proposals.setdefault((finding.member, member, *answers.items()), proposal)
    if len(proposals) > MAX_PROPOSALS:
        raise InputError(_TOO_MANY.format(count=MAX_PROPOSALS))
    return list(proposals.values())


def _candidates(consultation: Consultation, finding: RemarkFinding) -> list[str]:
    kb = consultation.kb
    is_vague = remark_reader(kb).vocabulary.members[finding.member].vague
    return [
        member
        for member, kind in consultation.members.items()
        if kind == finding.member_type or (is_vague and kb.facts[finding.fact].belongs_to(kind))
    ]


def _meant(
    reading: RemarkReading, finding: RemarkFinding, members: list[str], about: str | None
) -> str | None:
    start, end = finding.spans[0]
    near = normalise(reading.text[max(start - _ID_REACH, 0) : end]).casefold()
    named = [m for m in members if re.search(rf"(?<![a-z]){re.escape(m.casefold())}(?!\d)", near)]
    for chosen in (named, [about] if about in members else [], members):
        if chosen:
            return chosen[0] if len(chosen) == 1 else None
    return NEW_MEMBER if finding.member == finding.member_type else None


def _answers(consultation: Consultation, finding: RemarkFinding) -> dict[str, str | float]:
    """Return the answers to questions. "Local" is not one: other damage may extend further."""
    kb = consultation.kb
    said: dict[str, str | float] = {DAMAGE_FACT: "yes", finding.fact: finding.grade}
    said |= {
        n: value for n, value in finding.qualifiers if value != next(iter(kb.facts[n].options))
    }
    size = remark_reader(kb).vocabulary.damage[finding.damage].size
    if size and size.fact and finding.size_mm:
        said[size.fact] = finding.size_mm
    return {name: value for name, value in said.items() if name in kb.facts and kb.facts[name].ask}


def accept_proposals(
    consultation: Consultation,
    proposals: Sequence[NoteProposal],
    accepted: Mapping[int, Acceptance],
) -> Consultation:
    """Save the accepted proposals, by their positions. An answer that is already worse stays."""
    chosen = [_checked(consultation, proposals, n, each) for n, each in accepted.items()]
    added: dict[str, str] = {}
    for proposal in chosen:
        member, kind = proposal.member or "", proposal.finding.member_type
        if member == NEW_MEMBER and kind not in added:
            before, consultation = consultation.members, consultation.add_member(kind)
            new = (m for m, each in consultation.members.items() if each == kind)
            added[kind] = next(m for m in new if m not in before)
        member = added[kind] if member == NEW_MEMBER else member
        for fact, value in proposal.answers.items():
            if _is_worse(consultation, member, fact, value):
                consultation = consultation.answer(qualify(member, fact), value)
    return consultation


def _checked(
    consultation: Consultation, proposals: Sequence[NoteProposal], number: int, choice: Acceptance
) -> NoteProposal:
    """Return a proposal with the inspector's choices. Raises InputError before any is saved."""
    if not 0 <= number < len(proposals):
        raise InputError(_NO_PROPOSAL.format(number=number))
    proposal = proposals[number]
    if choice.member not in (*proposal.members, NEW_MEMBER):
        raise InputError(_CHOOSE.format(words=quote(proposal.words)))
    answers, finding = dict(proposal.answers), proposal.finding
    if choice.grade and finding.fact in answers:
        answers[finding.fact] = choice.grade
    kind = consultation.members.get(choice.member, finding.member_type)
    named = {qualify(choice.member, n): v for n, v in {MEMBER: kind, **answers}.items()}
    read_replies(consultation.kb, named)
    return proposal._replace(answers=answers, member=choice.member)


def _is_worse(consultation: Consultation, member: str, fact: str, value: str | float) -> bool:
    name = qualify(member, fact)
    typed = {qualify(member, MEMBER): consultation.members[member], name: value}
    new, old = read_replies(consultation.kb, typed)[name], consultation.replies.get(name)
    return old is None or (new is not None and new.high > old.high)
