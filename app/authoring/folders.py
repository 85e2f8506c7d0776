"""New folders of rules: the starter, or a copy, with the schemas that editors complete from."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spansage.authoring.bases import BASE_FILE
from spansage.authoring.used import files_of_copy
from spansage.engine.checks.cases.schema import CasesFile
from spansage.engine.errors import InputError, Place
from spansage.engine.language.editing import set_values
from spansage.engine.language.folders import MAIN_FILE, is_case_file
from spansage.engine.language.loader import load_folder
from spansage.engine.language.schema import MainFile, RuleFile
from spansage.engine.reading.models import Model
from spansage.engine.text import Text
from spansage.io.output import atomic_write, to_json, write_text
from spansage.library import SHIPPED_KBS
from spansage.pictures import PICTURE_FOLDER

STARTER = Path(__file__).with_name("starter")
SCHEMA_FOLDER = "schema"
_MODELS: dict[str, type[Model]] = {"kb": MainFile, "rules": RuleFile, "cases": CasesFile}
_PLACEHOLDER = {"type": "string", "pattern": r"<[^<>\s]+>", "description": "From for_each."}
_ANNOTATIONS = ("title", "description", "default", "examples")
_MODELINE = "# yaml-language-server: $schema="


def json_schemas() -> dict[str, dict[str, Any]]:
    """Return the JSON Schema of each kind of rule file, by the schema's file name."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    schemas = {f"{name}.json": model.model_json_schema() for name, model in _MODELS.items()}
    for schema in schemas.values():
        for part in (schema, *schema["$defs"].values()):
            _allow_placeholders(part)
        schema["$defs"]["Placeholder"] = _PLACEHOLDER
    return {name: dialect | schema for name, schema in schemas.items()}


def _allow_placeholders(schema: dict[str, Any]) -> None:
    """Let every value inside a schema be a <placeholder> of `for_each` instead."""
    for branch in schema.get("anyOf", ()):
        _allow_placeholders(branch)
    inner = [*schema.get("properties", {}).values(), *schema.get("prefixItems", ())]
    for value in [*inner, schema.get("items"), schema.get("additionalProperties")]:
        if isinstance(value, dict) and value:
            _allow_placeholders(value)
            limits = {key: value.pop(key) for key in list(value) if key not in _ANNOTATIONS}
            value["anyOf"] = [limits, {"$ref": "#/$defs/Placeholder"}]
            if limits.get("type") == "boolean":  # the loader also takes these words
                value["anyOf"].append({"enum": ["yes", "no"]})


def schema_name(file: str) -> str:
    """Return the name of the schema that a rule file or case file follows."""
    return f"{'kb' if file == MAIN_FILE else 'cases' if is_case_file(Path(file)) else 'rules'}.json"


def write_schemas(folder: Path) -> None:
    """Write the JSON Schemas into a folder of rules."""
    for name, schema in json_schemas().items():
        write_text(folder / SCHEMA_FOLDER / name, to_json(schema))


def start_folder(folder: Path, original: Path = STARTER) -> None:
    """Copy a knowledge base to a new folder, with that folder's name as its id."""
    files = files_of_copy(original, load_folder(original).sources)
    name = re.sub(r"\W+", "_", folder.resolve().name).strip("_")[:80] or "rules"
    files[MAIN_FILE] = set_values(files[MAIN_FILE], {("id",): name}, MAIN_FILE)
    write_folder(folder, {name: with_modeline(name, text) for name, text in files.items()})
    if (original / PICTURE_FOLDER).is_dir() and original.resolve().parent != SHIPPED_KBS.resolve():
        shutil.copytree(original / PICTURE_FOLDER, folder / PICTURE_FOLDER)


def write_folder(folder: Path, files: Mapping[str, str]) -> None:
    """Write the files and the schemas into a new or empty folder; all or nothing."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        message = Text(
            "is there already; name a new or empty folder",
            "既に存在します。新しいフォルダーか空のフォルダーを指定してください",
        )
        raise InputError(message, Place(str(folder)))
    if folder.resolve() == Path.cwd():
        raise InputError(
            Text(
                "the current folder cannot be replaced; name a new one inside it",
                "現在のフォルダーは置き換えられません。その中の新しいフォルダーを指定してください",
            )
        )
    with atomic_write(folder) as draft:
        for name, text in files.items():
            write_text(draft / name, text)
        write_schemas(draft)


def with_modeline(name: str, text: str) -> str:
    """Return a file with the first line by which text editors find its schema."""
    if (
        _MODELINE in text or "/" in name or name == BASE_FILE
    ):  # a used knowledge base is copied as it is
        return text
    return f"{_MODELINE}{SCHEMA_FOLDER}/{schema_name(name)}\n{text}"
