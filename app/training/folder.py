"""The new knowledge base's folder. The old one is only read."""

import shutil
import textwrap
from pathlib import Path

from spansage.engine.language.folders import is_case_file
from spansage.engine.reading.decoding import detect_encoding
from spansage.engine.text import Language, Text
from spansage.io.output import atomic_write, to_json
from spansage.learning.neuro.storing import model_bytes
from spansage.neuro import MODEL_FILE
from spansage.render.html import document_html
from spansage.training.report import report_document
from spansage.training.retraining import Retraining

REPORT_STEM = "learning-report"
SUGGESTIONS_FILE = "suggested-rules.txt"  # YAML, but under a name that is never loaded

_NOT_APPLIED = Text(
    "Suggested, and not applied. To use a rule, copy it into a rule file and give its reason.",
    "提案のみで、適用していません。使う場合はルールファイルに書き写し、理由を記入してください。",
)


def write_folder(out: Path, result: Retraining, lang: Language) -> None:
    """Write the old folder's files with the new rules, model and report; all or nothing."""
    added = {
        f"{REPORT_STEM}.html": document_html(report_document(result), lang).encode(),
        f"{REPORT_STEM}.json": to_json(result.report.to_dict(lang)).encode(),
    }
    if result.learned.model:
        added[MODEL_FILE] = model_bytes(result.learned.model)
    if (classes := result.report.classes) and classes.suggestions:
        rules = "".join(textwrap.indent(each.yaml, "  ") for each in classes.suggestions)
        added[SUGGESTIONS_FILE] = f"# {_NOT_APPLIED[lang]}\nrules:\n{rules}".encode()
    with atomic_write(out) as draft:
        draft.mkdir()
        for path in result.folder.iterdir():
            is_rules = path.suffix in (".yaml", ".yml") and not is_case_file(path)
            if (
                path.is_file()
                and path.name[0] not in ".~"
                and not is_rules
                and path.name not in (MODEL_FILE, SUGGESTIONS_FILE)
            ):
                shutil.copyfile(path, draft / path.name)
        # The rules are written as they were trained, even if a file has been edited meanwhile.
        # Used files are among them, so that the new folder loads alone.
        for name, text in result.learned.kb.sources.items():
            original = result.folder / name
            added[name] = _saved_like(text, original.read_bytes() if original.is_file() else b"")
        for name, data in added.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(data)


def _saved_like(text: str, original: bytes) -> bytes:
    """Encode with the original's encoding and line ends, so that a diff shows only real changes."""
    encoding = detect_encoding(original) if original else "utf-8"
    before = original.decode(encoding, errors="replace")
    text = text.replace("\n", "\r\n") if "\r\n" in before else text
    mark = "\ufeff" if before.startswith("\ufeff") else ""
    # A note names the teacher's file, which a code page may lack letters for.
    return (mark + text).encode(encoding, errors="replace")
