"""Who approved and reviewed which rules. The file only grows, so it is also their history."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from spansage.engine.approval.files import APPROVALS_FILE
from spansage.engine.approval.meaning import meaning_hash
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.reading.models import FormatTwo, Model, refuse_newer_format, validate
from spansage.engine.reading.yaml_reader import parse_yaml

APPROVALS_FORMAT = 2  # as the rules: a release that reads only format 1 takes it for a rule file
MAX_NAME_LENGTH = 100
MAX_REMARK_LENGTH = 2_000


class Signature(Model):
    """Who signed, when, and with what remark."""

    by: Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH)]
    at: Annotated[str, Field(pattern=r"^\d{4}-\d\d-\d\d")]
    remark: Annotated[str, Field(max_length=MAX_REMARK_LENGTH)] = ""


class Approval(Signature):
    """An approval of the rules that have this `meaning`. Results name them by `version`."""

    version: str
    meaning: str


class PartReview(Signature):
    """A review of one part. `entries` has a short hash of each entry that it then held."""

    part: str
    entries: str


class ApprovalLog(Model):
    """The file of approvals."""

    format: FormatTwo
    approvals: list[Approval] = []
    reviews: list[PartReview] = []

    def of(self, kb: KnowledgeBase) -> list[Approval]:
        """Return the approvals that stand for these rules, the latest last."""
        meaning = meaning_hash(kb) if self.approvals else None
        return [approval for approval in self.approvals if approval.meaning == meaning]


def read_log(sources: Mapping[str, str], shown: str = APPROVALS_FILE) -> ApprovalLog:
    """Return the approvals among a knowledge base's files. Those of a used one do not count."""
    if APPROVALS_FILE not in sources:
        return ApprovalLog(format=2)
    data = parse_yaml(sources[APPROVALS_FILE], shown)
    refuse_newer_format(data, "file of approvals", APPROVALS_FORMAT)
    return validate(ApprovalLog, data, shown)


def approvals_of(kb: KnowledgeBase) -> list[Approval]:
    """Return the approvals that stand for a loaded knowledge base; none if it is not approved."""
    return read_log(kb.sources).of(kb)
