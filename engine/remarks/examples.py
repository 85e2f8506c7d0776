"""Run the examples that a vocabulary carries as its tests."""

from spansage.engine.errors import Fault, quote
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.remarks.reader import RemarkFinding, remark_reader
from spansage.engine.remarks.vocabulary import RemarkExample
from spansage.engine.text import Text

_DIFFERS = Text(
    "{text} should give [{wanted}], but gives [{found}]",
    "{text} からは [{wanted}] を読むはずですが、[{found}] を読みました",
)


def describe_finding(finding: RemarkFinding) -> str:
    """Return a finding as an example writes it: "girder cracking d marked extent=local"."""
    values = [f"{fact}={value}" for fact, value in finding.qualifiers]
    values += [f"{finding.size_mm:g}mm"] if finding.size_mm else []
    return " ".join([finding.member, finding.fact, finding.grade, finding.degree, *values])


def example_fault(kb: KnowledgeBase, example: RemarkExample) -> Fault | None:
    """Return what is wrong, unless the text gives just the members and damage that are listed."""
    reading = remark_reader(kb).read(example.text, example.facts)
    found = [describe_finding(finding).split() for finding in reading.findings]
    wanted = [each.split() for each in example.finds]
    is_met = all(any(w[:2] == f[:2] and set(w) <= set(f) for f in found) for w in wanted)
    if is_met and all(any(w[:2] == f[:2] for w in wanted) for f in found):
        return None
    message = _DIFFERS.format(
        text=quote(example.text),
        wanted=", ".join(example.finds),
        found=", ".join(map(" ".join, found)),
    )
    return example.fault(message)


def failed_examples(kb: KnowledgeBase) -> list[Fault]:
    """Return a fault, at its line, for each example of the vocabulary that is misread."""
    examples = kb.remarks.examples if kb.remarks else []
    return [fault for example in examples if (fault := example_fault(kb, example))]
