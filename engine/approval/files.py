"""The file of approvals. It lies among the rule files and travels with them, but holds no rules."""

from collections.abc import Mapping

APPROVALS_FILE = "kb.approvals.yaml"


def rule_sources(sources: Mapping[str, str]) -> dict[str, str]:
    """Return the files without the approvals, those of used knowledge bases included."""
    return {n: text for n, text in sources.items() if n.rpartition("/")[2] != APPROVALS_FILE}
