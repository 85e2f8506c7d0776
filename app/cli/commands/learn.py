"""`spansage learn`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver, new_template_path, write_result
from spansage.engine.errors import InputError, Place
from spansage.engine.text import Language, Text
from spansage.extras import require_extra
from spansage.library import DEFAULT_KB, kb_folder, load_kb
from spansage.render.terminal import styled
from spansage.training.words import TASKS

_WRITTEN = Text(
    "Wrote {folder}. Read learning-report.html in it before you use these rules.",
    "{folder} に書き出しました。使用する前に、その中の learning-report.html を確認してください。",
)
_NOT_WRITTEN = Text(
    "Nothing was written, because the result is worse. --force writes it all the same.",
    "結果が悪化したため、何も書き出していません。--force を付けると書き出します。",
)
_NO_TEACHERS = Text(
    "name a register, teacher tables or --db FILE, or make a survey with --template",
    "台帳、教師データ、または --db を指定するか、--template で調査票を作成してください",
)
DEFAULT_OUT = "learned"


def learn(
    teachers: Annotated[
        list[Path] | None,
        typer.Argument(help="Registers with remarks and classes, or tables of scores or classes."),
    ] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            "--kb",
            metavar="NAME_OR_FOLDER",
            help=f"A shipped knowledge base, or a folder. By default, road_bridge for a register "
            f"and {DEFAULT_KB} for tables.",
        ),
    ] = None,
    db: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Also learn from the decisions and scores in a database."
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help=f"The new knowledge base, by default {DEFAULT_OUT}. It must not exist.",
        ),
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the report here, even if nothing else is."),
    ] = None,
    template: Annotated[
        bool, typer.Option("--template", help="Write a blank survey workbook, to --out.")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Write the folder even if the held-out error got worse.")
    ] = False,
    rules_only: Annotated[
        bool, typer.Option("--rules-only", help="Fit the rules, and train no neuro-fuzzy model.")
    ] = False,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    lang: options.Lang = "en",
) -> None:
    """Retrain a knowledge base from inspectors' classes, surveys and tests, into a new folder."""
    if template:
        _write_template([*(teachers or []), *filter(None, [out])], kb or DEFAULT_KB, lang)
        return
    if not teachers and not db:
        raise InputError(_NO_TEACHERS)
    check_ending(report)
    require_extra("learn")

    from spansage.decisions.teacher_rows import decided_kb, read_with_decisions
    from spansage.inventory.register import JAPANESE_KB
    from spansage.training.tables.registers import is_register

    teachers, out = teachers or [], out or _unused_folder()
    if kb is None:
        has_register = any(map(is_register, teachers))
        kb = JAPANESE_KB if has_register else decided_kb(db) if db else DEFAULT_KB
    _check_destinations([*teachers, *filter(None, [db])], kb_folder(kb), out, report)
    knowledge = load_kb(kb)
    training_data = read_with_decisions(teachers, db, knowledge, kb_folder(kb).resolve().name)

    # Imported late, so that a fault in a table is reported without waiting for torch to load.
    from spansage.render.html import document_html
    from spansage.training.folder import write_folder
    from spansage.training.report import report_document
    from spansage.training.retraining import retrain

    with _progress(lang, rules_only) as progress:
        done = retrain(
            knowledge, kb_folder(kb), training_data, seed, progress, with_model=not rules_only
        )
    written = str(out) if force or done.report.is_acceptable else None
    if written:
        write_folder(out, done, lang)
    data = done.report.to_dict(lang) | {"written": written}
    deliver(report_document(done, brief=True), data, as_json=as_json, out=None, lang=lang)
    write_result(report, lambda: document_html(report_document(done), lang), data)
    ending = _WRITTEN.format(folder=written) if written else _NOT_WRITTEN
    options.console(stderr=True).print(styled(f"\n{ending[lang]}"), soft_wrap=True)
    if not written:
        raise typer.Exit(1)


def _unused_folder() -> Path:
    """Return `learned`, or else `learned-2` and so on."""
    names = (Path(f"{DEFAULT_OUT}-{n}" if n > 1 else DEFAULT_OUT) for n in count(1))
    return next(path for path in names if not path.exists())


def _check_destinations(teachers: list[Path], old: Path, out: Path, report: Path | None) -> None:
    """Refuse a wrong output path before the training starts."""
    for path in filter(None, (out, report)):
        if path.resolve().is_relative_to(old.resolve()):
            raise InputError(
                Text(
                    "is in the old knowledge base, which is never changed",
                    "元の知識ベースの中には書き出せません。別の場所を指定してください",
                ),
                Place(str(path)),
            )
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(
            Text(
                "exists already; name a new folder",
                "既に存在します。新しいフォルダーを指定してください",
            ),
            Place(str(out)),
        )
    if report and report.resolve() in [path.resolve() for path in teachers]:
        raise InputError(
            Text(
                "is a teacher table; name another file for the report",
                "教師データの表です。レポートには別のファイルを指定してください",
            ),
            Place(str(report)),
        )


def _write_template(paths: list[Path], kb: str, lang: Language) -> None:
    from spansage.training.tables.template import write_survey

    knowledge = load_kb(kb)
    path = new_template_path(paths, f"{knowledge.id}-survey.xlsx", "survey.xlsx")
    write_survey(path, knowledge, lang)
    options.console().print(styled(str(path)), soft_wrap=True)


@contextmanager
def _progress(lang: Language, rules_only: bool) -> Iterator[Callable[[str, float], None]]:
    """Show progress: bars in a terminal, and in a log a line for each quarter of a task."""
    from rich.progress import Progress

    tasks = {"rules": TASKS["rules"]} if rules_only else TASKS
    console = options.console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bars:
        ids = {task: bars.add_task(label[lang], total=1) for task, label in tasks.items()}

        def advance(task: str, fraction: float) -> None:
            before = bars.tasks[ids[task]].completed + 1e-6
            bars.advance(ids[task], fraction)
            if not console.is_terminal and int(4 * (before + fraction)) > int(4 * before):
                console.print(f"{tasks[task][lang]}: {before + fraction:.0%}")

        yield advance
