"""The rule files of a folder, and of the knowledge bases that it uses."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from spansage.engine.errors import Fault, InputError, Place, raise_faults
from spansage.engine.reading.yaml_reader import MAX_BYTES, parse_yaml, read_yaml_text
from spansage.engine.text import Text

MAIN_FILE = "kb.yaml"
MAX_FILES = 200
MAX_USES = 8  # knowledge bases that are used, directly or not

# Where a used knowledge base is looked for, after the subfolder. The application adds its own.
LIBRARIES: list[Path] = []


def _is_rule_file(path: Path) -> bool:
    """Return whether a file holds rules: any YAML file but test cases and temporary files."""
    return _is_yaml(path) and not is_case_file(path)


def is_case_file(path: Path) -> bool:
    """Return whether a file holds test cases."""
    return _is_yaml(path) and (path.stem == "cases" or path.stem.endswith(".cases"))


def _is_yaml(path: Path) -> bool:
    return path.suffix in (".yaml", ".yml") and path.name[0] not in ".~"


def read_sources(folder: Path) -> dict[str, str]:
    """Return the text of each rule file by its name, and of each used one as "KB/name"."""
    folders = _read_folders(folder)
    return {prefix + name: text for prefix, _, own in folders for name, text in own.items()}


def used_folders(folder: Path) -> dict[str, Path]:
    """Return where each used knowledge base is found, by the "KB/" that starts its files' names."""
    return {prefix: place for prefix, place, _ in _read_folders(folder) if prefix}


def _read_folders(folder: Path) -> Iterator[tuple[str, Path, dict[str, str]]]:
    waiting = [("", folder, [folder.resolve()])]
    for prefix, place, users in waiting:
        own = _read_own_sources(place)
        yield prefix, place, own
        for name in _used_names(own[MAIN_FILE]):
            homes = (home / name for home in (place, *LIBRARIES, place.resolve().parent))
            found = (h for h in homes if (h / MAIN_FILE).is_file() and h.resolve() not in users)
            # One that is not found is reported by the loader, at its line.
            if (used := next(found, None)) and len(waiting) <= MAX_USES:
                waiting.append((f"{prefix}{name}/", used, [*users, used.resolve()]))


def _used_names(main_text: str) -> Iterator[str]:
    with suppress(InputError):
        data = parse_yaml(main_text, MAIN_FILE, []) if "use" in main_text else None
        uses = data.get("use") if isinstance(data, Mapping) else None
        for use in uses if isinstance(uses, list) else ():
            name = use.get("kb") if isinstance(use, Mapping) else None
            if isinstance(name, str) and name.replace("-", "_").replace("_", "0").isalnum():
                yield name


def _read_own_sources(folder: Path) -> dict[str, str]:
    if not (folder / MAIN_FILE).is_file():
        message = Text(
            f"is not a knowledge base: it has no {MAIN_FILE}",
            f"{MAIN_FILE} がないため、知識ベースではありません",
        )
        raise InputError(message, Place(str(folder)))
    paths = [path for path in folder.iterdir() if _is_rule_file(path)]
    if len(paths) > MAX_FILES:
        message = Text(
            f"has more than {MAX_FILES} rule files",
            f"ルールのファイルが{MAX_FILES}個を超えています",
        )
        raise InputError(message, Place(str(folder)))
    sources: dict[str, str] = {}
    faults: list[Fault] = []
    for path in paths:
        try:
            sources[path.name] = read_yaml_text(path)
        except InputError as error:
            faults.extend(error.faults)
        if sum(map(len, sources.values())) > MAX_BYTES:
            message = Text(
                f"holds more than {MAX_BYTES >> 20} MB of rules",
                f"ルールの合計が {MAX_BYTES >> 20} MB を超えています",
            )
            raise InputError(message, Place(str(folder)))
    raise_faults(faults)
    return sources
