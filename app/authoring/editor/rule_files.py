"""All the files of one version of a knowledge base: rules, test cases, and the base of a copy."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from pathlib import Path

from spansage.authoring.bases import BASE_FILE
from spansage.authoring.used import files_under, is_rule_name
from spansage.authoring.verifying import altered_kbs, run_cases_with_used
from spansage.engine.checks.cases.reading import ParsedCase, read_cases
from spansage.engine.checks.cases.running import CaseRun
from spansage.engine.language.folders import is_case_file
from spansage.engine.language.knowledge import KnowledgeBase, sources_hash
from spansage.engine.language.loader import load_sources


def load_cached(sources: Mapping[str, str]) -> KnowledgeBase:
    """Load rule files. Faults name only the file, because a page shows no path of the server."""
    return _loaded(tuple(sorted(item for item in sources.items() if is_rule_name(item[0]))))


@lru_cache(maxsize=16)
def _loaded(files: tuple[tuple[str, str], ...]) -> KnowledgeBase:
    return load_sources(dict(files))


class RuleFiles:
    """The `texts` by file name, with those of a used knowledge base as "KB/name". Never changed."""

    def __init__(self, texts: tuple[tuple[str, str], ...]) -> None:
        self.texts = dict(texts)

    @staticmethod
    def of(texts: Mapping[str, str]) -> "RuleFiles":
        """Return the one object for these texts, so that all that is worked out of it is kept."""
        return _shared(tuple(sorted(texts.items())))

    @cached_property
    def sources(self) -> dict[str, str]:
        """The rule files."""
        return {name: text for name, text in self.texts.items() if is_rule_name(name)}

    @cached_property
    def others(self) -> dict[str, str]:
        """The test cases and the bases."""
        return {name: text for name, text in self.texts.items() if name not in self.sources}

    @cached_property
    def authored(self) -> dict[str, str]:
        """The rule files and the test cases."""
        return {name: text for name, text in self.texts.items() if Path(name).name != BASE_FILE}

    @cached_property
    def version(self) -> str:
        """The hash of the rules, as results show it."""
        return sources_hash(self.sources)

    @cached_property
    def hash(self) -> str:
        """The hash of all the files."""
        return sources_hash(self.texts)

    @property
    def kb(self) -> KnowledgeBase:
        """The loaded rules, without their approvals. Raises InputError."""
        return load_cached(self.sources)

    def with_sources(self, sources: Mapping[str, str]) -> "RuleFiles":
        """Return these test cases with other rules."""
        return RuleFiles.of(self.others | {n: t for n, t in sources.items() if is_rule_name(n)})

    def case_sources(self, prefix: str = "") -> dict[str, str]:
        """Return the files of test cases: our own, or those of the used rules under `prefix`."""
        texts = files_under(self.others, prefix).items()
        return {name: text for name, text in texts if "/" not in name and is_case_file(Path(name))}

    def read_cases(self, prefix: str = "") -> dict[str, ParsedCase]:
        """Read those test cases. Raises InputError if they do not fit their rules."""
        kb = load_cached(files_under(self.sources, prefix))
        return read_cases(kb, self.case_sources(prefix), Path(prefix))

    @cached_property
    def case_run(self) -> CaseRun:
        """The outcome of the test cases, with those of used rules that are altered."""
        prefixes = ["", *altered_kbs(self.kb)]
        return run_cases_with_used(self.kb, {p: self.case_sources(p) for p in prefixes})


_shared = lru_cache(maxsize=12)(RuleFiles)
