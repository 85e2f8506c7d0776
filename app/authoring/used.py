"""The files of used knowledge bases: which are as shipped, and which an owner needs a copy of."""

from collections.abc import Mapping
from pathlib import Path

from spansage.engine.checks.cases.reading import read_case_sources
from spansage.engine.language.folders import MAIN_FILE, read_sources, used_folders
from spansage.library import SHIPPED_KBS, load_kb, shipped_kbs


def files_under(sources: Mapping[str, str], prefix: str) -> dict[str, str]:
    """Return the files of one used knowledge base, as it would name them itself."""
    return {n.removeprefix(prefix): text for n, text in sources.items() if n.startswith(prefix)}


def altered_prefixes(sources: Mapping[str, str]) -> list[str]:
    """Return the "KB/" of each used knowledge base that is not exactly as it is shipped."""
    prefixes = (n.removesuffix(MAIN_FILE) for n in sources if n.endswith(f"/{MAIN_FILE}"))
    return sorted(prefix for prefix in prefixes if not _is_as_shipped(sources, prefix))


def cases_folder(folder: Path, prefix: str) -> Path | None:
    """Return the folder that holds the test cases of a knowledge base that `folder` uses."""
    shipped = SHIPPED_KBS / Path(prefix).name
    return used_folders(folder).get(prefix, shipped if shipped.is_dir() else None)


def files_of_copy(original: Path, sources: Mapping[str, str]) -> dict[str, str]:
    """Return the rule files and test cases for a copy of a folder, with `sources` as its rules.

    A used knowledge base goes into a subfolder, unless the shipped one serves.
    """
    files = _own_files(sources, "") | read_case_sources(original)
    for prefix in altered_prefixes(sources):
        files |= _own_files(sources, prefix) | _cases(original, prefix)
    return files


def files_to_save(
    folder: Path, old: Mapping[str, str], new: Mapping[str, str]
) -> tuple[dict[str, str], dict[str, str]]:
    """Return the files inside a folder before and after its rules change from `old` to `new`.

    A used knowledge base that lies elsewhere is never written: it is copied into a subfolder.
    """
    before, after = _own_files(old, ""), _own_files(new, "")
    prefixes = sorted(n.removesuffix(MAIN_FILE) for n in new if n.endswith(f"/{MAIN_FILE}"))
    copied: list[str] = []
    for prefix in prefixes:
        if (folder / prefix / MAIN_FILE).is_file():
            held = _own_files(read_sources(folder / prefix), "")
            before |= {prefix + name: text for name, text in held.items()}
        elif files_under(old, prefix) != files_under(new, prefix) or prefix.startswith((*copied,)):
            copied.append(prefix)
            after |= _cases(folder, prefix)
        else:
            continue
        after |= _own_files(new, prefix)
    return before, after


def _is_as_shipped(sources: Mapping[str, str], prefix: str) -> bool:
    name = Path(prefix).name
    return name in shipped_kbs() and files_under(sources, prefix) == load_kb(name).sources


def _own_files(sources: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {prefix + n: text for n, text in files_under(sources, prefix).items() if "/" not in n}


def _cases(folder: Path, prefix: str) -> dict[str, str]:
    home = cases_folder(folder, prefix)
    return {prefix + n: text for n, text in read_case_sources(home).items()} if home else {}
