"""The cycle of one span: what has been done, and what is due. Page and terminal both show this."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from spansage.consultation.dates import PartialDate
from spansage.engine.explanation.results import VerdictResult, to_plain_data
from spansage.engine.text import Language, Text
from spansage.maintenance import wording
from spansage.maintenance.actions import MaintenanceAction
from spansage.maintenance.events import Event, span_events
from spansage.maintenance.history import EARLY, SpanHistory
from spansage.maintenance.recorded import recorded_inspection
from spansage.maintenance.status import SpanStatus, span_status
from spansage.maintenance.wording import dated
from spansage.render.document import Block, Bullets, Document, Heading, Paragraph
from spansage.storage.stock.records import RecordedInspection

CYCLE_FORMAT = 1
_DATED = Text("{when}: {title}", "{when}：{title}")


@dataclass(frozen=True)
class Timeline:
    """A span's status and its past events."""

    status: SpanStatus
    events: list[Event]

    @classmethod
    def of(cls, history: SpanHistory, today: date) -> "Timeline":
        """Build the timeline of a history, as of a day."""
        return cls(span_status(history, today), span_events(history))

    @property
    def today(self) -> PartialDate:
        """The day on which the status is judged."""
        return self.status.today

    @property
    def verdict(self) -> VerdictResult:
        """The verdict that is in force."""
        return self.status.verdict

    @property
    def actions(self) -> list[MaintenanceAction]:
        """The actions, the next first. There is always one."""
        return self.status.actions

    @property
    def is_busy(self) -> bool:
        """Whether a study is waiting or running."""
        return any(event.study and event.study.is_pending for event in self.events)

    @property
    def rank(self) -> tuple[Any, ...]:
        """A sort key that puts the span with the most pressing action first."""
        return self.actions[0].rank(self.today)

    def can_lift(self, record: RecordedInspection) -> bool:
        """Tell whether a record is later than the class in force, and waits for an author."""
        basis, made = self.status.basis, recorded_inspection(record)
        is_later = basis.found and made.earliest and basis.found.is_before(made.earliest)
        return bool(is_later and made.verdict.complete and made.urgency < basis.urgency)

    def deadline(self, action: MaintenanceAction) -> Text:
        """Say in words when an action is due."""
        if action.due is None:
            by_age = action.age is not None and wording.BY_AGE.format(age=int(action.age))
            return wording.AT_ONCE if action.at_once else by_age or wording.NO_DATE
        if action.is_pressing(self.today):
            phrase = wording.AT_ONCE_SINCE if action.at_once else wording.OVERDUE
        else:
            phrase = wording.BEGIN if action.urgency >= EARLY else wording.BY
        return phrase.format(when=dated(action.due))

    def to_dict(self, name: str, lang: Language) -> dict[str, Any]:
        """Return plain data in one language, as `cycle --json` prints it."""
        events = [
            {
                "kind": event.kind,
                "when": event.recorded_on or (event.when and str(event.when)),
                "title": event.title,
                "details": event.details,
                "study": event.study and event.study.name,
                "status": event.status,
            }
            for event in self.events
        ]
        head = {"format": CYCLE_FORMAT, "id": name, "as_of": str(self.today)}
        return to_plain_data(head | self.status.to_dict(lang) | {"events": events}, lang)

    def document(self, name: str) -> Document:
        """Return the timeline as a document, for the terminal or a report."""
        first, *later = self.actions
        blocks: list[Block] = [
            Heading(wording.NEXT),
            Paragraph(
                _lines(_DATED.format(when=self.deadline(first), title=first.title), first.why)
            ),
        ]
        if self.status.basis.seen.key:
            blocks += [Heading(self.status.title), Paragraph(self.status.reason)]
        if later:
            listed = [_DATED.format(when=self.deadline(a), title=a.title) for a in later]
            whys = (action.why for action in later)
            blocks += [Heading(wording.THEN), Bullets(list(map(_lines, listed, whys)))]
        if self.events:
            blocks += [
                Heading(wording.SO_FAR),
                Bullets([_event_text(event) for event in self.events]),
            ]
        return Document(wording.TITLE, blocks, wording.AS_OF.format(name=name, today=self.today))


def _lines(*texts: Text) -> Text:
    return Text("\n".join(t["en"] for t in texts), "\n".join(t["ja"] for t in texts))


def _event_text(event: Event) -> Text:
    title = _DATED.format(when=event.date_text, title=event.title)
    if event.study and event.status:
        title = Text("{title} ({name}, {status})", "{title}（{name}、{status}）").format(
            title=title, name=event.study.name, status=wording.STATUSES[event.status]
        )
    return _lines(title, *event.details)
