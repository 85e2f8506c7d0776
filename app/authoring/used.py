"""The files of used knowledge bases: which are as shipped, and which an owner needs a copy of."""

from collections.abc import Mapping
from pathlib import Path

from spansage.authoring.bases import BASE_FILE, base_of
from spansage.engine.approval.files import APPROVALS_FILE, rule_sources
from spansage.engine.checks.cases.reading import read_case_sources
from spansage.engine.language.folders import MAIN_FILE, is_case_file, read_sources, used_folders
from spansage.library import SHIPPED_KBS, load_kb, shipped_kbs


def is_rule_name(name: str) -> bool:
    """Return whether a file holds rules, and not test cases, approvals or the base of a copy."""
    return Path(name).name not in (APPROVALS_FILE, BASE_FILE) and not is_case_file(Path(name))


def read_all_files(folder: Path) -> dict[str, str]:
    """Return the rules, test cases and base of a folder and of all that it uses. No approvals."""
    files = rule_sources(read_sources(folder)) | _other_files(folder)
    for prefix, home in used_folders(folder).items():
        files |= {prefix + name: text for name, text in _other_files(home).items()}
    return files


def _other_files(folder: Path) -> dict[str, str]:
    return read_case_sources(folder) | base_of(folder)


def files_under(sources: Mapping[str, str], prefix: str) -> dict[str, str]:
    """Return the files of one used knowledge base, as it would name them itself."""
    return {n.removeprefix(prefix): text for n, text in sources.items() if n.startswith(prefix)}


def altered_prefixes(sources: Mapping[str, str]) -> list[str]:
    """Return the "KB/" of each used knowledge base that is not exactly as it is shipped."""
    prefixes = (n.removesuffix(MAIN_FILE) for n in sources if n.endswith(f"/{MAIN_FILE}"))
    return sorted(prefix for prefix in prefixes if not _is_as_shipped(sources, prefix))


def _cases_folder(folder: Path, prefix: str) -> Path | None:
    """Return the folder that holds the test cases of a knowledge base that `folder` uses."""
    shipped = SHIPPED_KBS / Path(prefix).name
    return used_folders(folder).get(prefix, shipped if shipped.is_dir() else None)


def files_of_copy(original: Path, sources: Mapping[str, str]) -> dict[str, str]:
    """Return the files for a copy of a folder, with `sources` as its rules.

    A used knowledge base goes into a subfolder, unless the shipped one serves.
    """
    sources = rule_sources(sources)  # an approval is of the original
    files = _own_files(sources, "") | _other_files(original)
    for prefix in altered_prefixes(sources):
        files |= _own_files(sources, prefix) | _cases(original, prefix)
    return files


def files_to_save(
    folder: Path, old: Mapping[str, str], new: Mapping[str, str]
) -> tuple[dict[str, str], dict[str, str]]:
    """Return the files inside a folder before and after all its files change from `old` to `new`.

    A used knowledge base that lies elsewhere is never written: it is copied into a subfolder.
    """
    before, after = _own_files(old, ""), _own_files(new, "")
    prefixes = sorted(n.removesuffix(MAIN_FILE) for n in new if n.endswith(f"/{MAIN_FILE}"))
    copied: list[str] = []
    for prefix in prefixes:
        if (folder / prefix / MAIN_FILE).is_file():
            held = _own_files(read_all_files(folder / prefix), "")
            before |= {prefix + name: text for name, text in held.items()}
        elif files_under(old, prefix) != files_under(new, prefix) or prefix.startswith((*copied,)):
            copied.append(prefix)
        else:
            continue
        after |= _own_files(new, prefix)
    return before, after


def _is_as_shipped(sources: Mapping[str, str], prefix: str) -> bool:
    name = Path(prefix).name
    own = rule_sources(files_under(sources, prefix))
    return name in shipped_kbs() and own == load_kb(name).sources


def _own_files(sources: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {prefix + n: text for n, text in files_under(sources, prefix).items() if "/" not in n}


def _cases(folder: Path, prefix: str) -> dict[str, str]:
    home = _cases_folder(folder, prefix)
    return {prefix + n: text for n, text in _other_files(home).items()} if home else {}
