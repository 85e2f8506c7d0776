"""The maintenance policy that applies under a knowledge base."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from spansage.engine.language import maintenance
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.language.schema import RuleFile
from spansage.engine.reading.answers import Answer
from spansage.engine.reading.members import split_name
from spansage.engine.reading.models import validate
from spansage.engine.reading.yaml_reader import parse_yaml, read_yaml_text
from spansage.library import DEFAULT_KB, SHIPPED_KBS

_SHIPPED_POLICY = SHIPPED_KBS / DEFAULT_KB / "maintenance.yaml"


@dataclass(frozen=True)
class PolicyInForce:
    """A `maintenance` section with all of its parts."""

    periods: maintenance.MaintenancePeriods
    limit: maintenance.CapacityLimit
    work: maintenance.AnsweringWork
    tests: maintenance.FollowUpTests

    def is_below_limit(self, facts: Mapping[str, Answer | None]) -> bool:
        """Tell whether the facts hold a β that calls for a weight limit, of any member too."""
        betas = (beta for name, beta in facts.items() if split_name(name)[1] == self.limit.fact)
        return any(beta is not None and beta.low < self.limit.below for beta in betas)


def policy_of(kb: KnowledgeBase) -> PolicyInForce:
    """Return a knowledge base's policy, with the shipped one for each part that it leaves out."""
    parts = vars(_shipped_policy()).items()
    return PolicyInForce(**{key: getattr(kb.maintenance, key, None) or part for key, part in parts})


@cache
def _shipped_policy() -> maintenance.MaintenancePolicy | None:
    name = str(_SHIPPED_POLICY)
    data = parse_yaml(read_yaml_text(_SHIPPED_POLICY), name, [])
    return validate(RuleFile, data, name).maintenance
