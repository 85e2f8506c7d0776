"""`spansage batch`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spansage.cli import options
from spansage.cli.results import check_ending, deliver, new_template_path
from spansage.engine.errors import InputError, Place
from spansage.engine.text import Language, Text
from spansage.library import DEFAULT_KB, load_kb
from spansage.render.terminal import styled

if TYPE_CHECKING:
    from spansage.inventory.evaluating import RowEvaluator
    from spansage.inventory.inputs.reading import Inventory
    from spansage.inventory.running import Batch

ENDINGS = (".csv", ".xlsx", ".parquet", ".html", ".json", ".geojson")
MAX_ERRORS_SHOWN = 20
MAX_COLUMNS_SHOWN = 30
_MORE_ERRORS = Text(
    "and {count:,} more rows; see the error column",
    "ほかに{count:,}行あります。入力エラー（error）の列を参照してください",
)


def register(app: typer.Typer) -> None:
    """Add the command to the program."""
    app.command()(batch)


def batch(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="Registers; tables of members or damage; NBI, SNBI and element files."),
    ] = None,
    kb: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FOLDER",
            help="A shipped knowledge base, or a folder. By default it follows the format.",
        ),
    ] = None,
    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help=f"Write the results: {', '.join(ENDINGS)}. May repeat."),
    ] = None,
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="YAML that says which column is which fact.")
    ] = None,
    sheet: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Only this sheet, even if hidden. By default, all that fit."
        ),
    ] = None,
    template: Annotated[
        bool, typer.Option("--template", help="Write a blank Excel sheet to fill in, to --out.")
    ] = False,
    cluster: Annotated[
        str | None, typer.Option(metavar="local|ADDRESS", help="Spread the rows over Dask workers.")
    ] = None,
    model: options.ModelName = "rules",
    as_json: options.Json = False,
    lang: options.Lang = "en",
) -> None:
    """Diagnose every bridge of an inventory, and rank them."""
    files, outs = files or [], out or []
    for path in outs:
        check_ending(path, [".xlsx"] if template else ENDINGS)
        if path.exists() and any(file.exists() and path.samefile(file) for file in files):
            raise InputError(
                Text(
                    "is also an input; write the results to another file",
                    "入力ファイルと同じです。結果は別のファイルに書き出してください",
                ),
                Place(str(path)),
            )
    if template:
        _write_templates(files, kb or DEFAULT_KB, outs, lang)
        return
    if not files:
        raise InputError(
            Text(
                "name a table of bridges, or make a blank one with --template",
                "橋梁の一覧表を指定してください。記入用シートは --template で作成できます",
            )
        )

    from spansage.inventory.evaluating import RowEvaluator
    from spansage.inventory.inputs.reading import Inventory, kb_for
    from spansage.inventory.outputs.files import write_results
    from spansage.inventory.outputs.summary import summary_data, summary_document
    from spansage.neuro import load_model

    kb = kb or kb_for(files, mapping) or DEFAULT_KB
    knowledge = load_kb(kb)
    evaluator = RowEvaluator(
        knowledge, lang, load_model(kb, knowledge) if model == "neuro" else None
    )
    done = _run(Inventory(files, knowledge, mapping, sheet=sheet), evaluator, cluster)
    for path in outs:
        write_results(path, done, lang)
    data = summary_data(done)
    if as_json and not outs:
        data["results"] = done.results.to_dicts()
    deliver(summary_document(done, brief=True), data, as_json=as_json, out=None, lang=lang)
    _report_problems(done, lang, with_account=as_json)
    if not (
        done.results["error"].null_count()
        or done.results["rank"].count()
        or done.results["class"].count()
    ):
        raise InputError(Text("no row could be diagnosed", "診断できる行がありませんでした"))


def _write_templates(files: list[Path], kb: str, outs: list[Path], lang: Language) -> None:
    from spansage.inventory.outputs.template import write_inventory_template

    knowledge = load_kb(kb)
    path = new_template_path([*files, *outs], f"{knowledge.id}.xlsx", "bridges.xlsx")
    write_inventory_template(path, knowledge, lang)
    options.console().print(styled(str(path)), soft_wrap=True)


def _run(inventory: "Inventory", evaluator: "RowEvaluator", address: str | None) -> "Batch":
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    from spansage.inventory.cluster import cluster
    from spansage.inventory.running import run_batch, threads

    console = options.console(stderr=True)
    columns = (BarColumn(), TextColumn("{task.fields[rows]:,}"), TimeElapsedColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    with cluster(address) if address else threads() as workers, bar:
        task = bar.add_task("", total=1, rows=0)

        def advance(rows: int, fraction: float) -> None:
            bar.update(task, advance=fraction, rows=bar.tasks[0].fields["rows"] + rows)

        return run_batch(inventory, evaluator, workers, advance)


def _report_problems(done: "Batch", lang: Language, *, with_account: bool) -> None:
    from spansage.inventory.outputs.summary import unmatched_columns

    errors = done.results["error"].drop_nulls()
    texts = list(done.account.warnings(done.kb)) if with_account else []
    lines = [text[lang] for text in (*texts, *unmatched_columns(done, MAX_COLUMNS_SHOWN))]
    lines += errors.head(MAX_ERRORS_SHOWN).to_list()
    if len(errors) > MAX_ERRORS_SHOWN:
        lines.append(_MORE_ERRORS.format(count=len(errors) - MAX_ERRORS_SHOWN)[lang])
    for line in lines:
        options.console(stderr=True).print(styled(line), soft_wrap=True)
