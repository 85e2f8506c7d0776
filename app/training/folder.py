"""The new knowledge base's folder. The old one is only read."""

import shutil
from pathlib import Path

from spansage.engine.reading.decoding import detect_encoding
from spansage.engine.text import Language
from spansage.io.output import atomic_write, to_json
from spansage.learning.neuro.storing import model_bytes
from spansage.neuro import MODEL_FILE
from spansage.render.html import document_html
from spansage.training.report import report_document
from spansage.training.retraining import Retraining

REPORT_STEM = "learning-report"


def write_folder(out: Path, done: Retraining, lang: Language) -> None:
    """The old folder's files with the new rules, the model and the report; whole or not at all."""
    added = {
        MODEL_FILE: model_bytes(done.learned.model),
        f"{REPORT_STEM}.html": document_html(report_document(done), lang).encode(),
        f"{REPORT_STEM}.json": to_json(done.report.to_dict(lang)).encode(),
    }
    with atomic_write(out) as draft:
        draft.mkdir()
        for path in done.folder.iterdir():
            if path.is_file() and path.name[0] not in ".~":
                shutil.copyfile(path, draft / path.name)
        for name, text in done.learned.kb.sources.items():
            if text != done.kb.sources[name]:
                added[name] = _saved_like(text, (done.folder / name).read_bytes())
        for name, data in added.items():
            (draft / name).write_bytes(data)


def _saved_like(text: str, original: bytes) -> bytes:
    """In the original's encoding and line ends, so that a diff shows only the changed lines."""
    encoding = detect_encoding(original)
    before = original.decode(encoding, errors="replace")
    text = text.replace("\n", "\r\n") if "\r\n" in before else text
    mark = "\ufeff" if before.startswith("\ufeff") else ""
    # A note names the teacher's file, which a code page may lack letters for.
    return (mark + text).encode(encoding, errors="replace")
