"""Terms proposed from a column of measurements, as a fact and as a report."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spansage.authoring.drawing.term_plot import term_plot
from spansage.engine.elicitation.clusters import Proposal
from spansage.engine.errors import InputError, Place
from spansage.engine.inference.evidence import Array
from spansage.engine.language.editing import flow
from spansage.engine.language.schema import Fact
from spansage.engine.text import Text
from spansage.io.tables.reader import read_table, split_unit
from spansage.render.document import Block, Document, Figures, Notice, Table

MIN_IN_A_TERM = 5

_TITLE = Text("Terms proposed for {column}", "{column} のファジィ区分案")
_COLUMNS = [Text("Term", "区分"), Text("Points", "折れ点"), Text("Measurements", "測定値の数")]
_COEFFICIENT = Text("Partition coefficient (1 is crisp groups)", "分割係数（1で完全に分離）")
_CAUTION = Text(
    "Clusters show what is common, not what is harmful. Compare the centres with your limits.",
    "クラスターは値の分布を示すもので、有害性を示すものではありません。基準値と照合してください。",
)
_FEW_MEASUREMENTS = Text(
    "The term {name} rests on only {count} of the measurements. Look for outliers, or try --log.",
    "区分 {name} の根拠は測定値{count}個だけです。外れ値を確認するか、--log を試してください。",
)
_NOT_CONVERGED = Text("The clustering did not converge.", "クラスタリングが収束しませんでした。")


@dataclass(frozen=True)
class MeasuredColumn:
    """A column of measurements, with its name and unit."""

    column: str
    unit: str | None
    values: Array


def read_measurements(path: Path, name: str | None) -> MeasuredColumn:
    """Read one column of measurements, without its empty cells."""
    sheet = read_table(path, expected=[name] if name else [])
    if name is None and len(sheet.columns) > 1:
        message = Text("say which --column: ", "--column で列を指定してください：")
        raise InputError(message + Text(", ".join(sheet.columns)), Place(sheet.file))
    column = sheet.require(name) if name else sheet.columns[0]
    label, unit = split_unit(column)
    values = sheet.numbers(column, unit, blanks=True)
    return MeasuredColumn(label, unit, values[~np.isnan(values)])


def terms_yaml(proposal: Proposal) -> str:
    """Return the proposed terms as YAML for a fact."""
    lines = (f"  {flow(name)}: {flow(term.points)}\n" for name, term in proposal.terms.items())
    return "terms:\n" + "".join(lines)


def terms_document(measured: MeasuredColumn, proposal: Proposal) -> Document:
    """Return the report of the proposed terms."""
    terms, values = proposal.terms, measured.values
    fact = Fact.model_validate(
        {
            "unit": measured.unit,
            "range": (values.min(), values.max()),
            "terms": {name: term.points for name, term in terms.items()},
        }
    )
    thin = {name: term.count for name, term in terms.items() if term.count < MIN_IN_A_TERM}
    blocks: list[Block] = [
        Table(Text(), _COLUMNS, [[name, flow(t.points), t.count] for name, t in terms.items()]),
        Figures([(_COEFFICIENT, proposal.partition_coefficient)]),
        term_plot(Text("The terms over the measurements", "区分と測定値の分布"), fact, values),
        *(Notice(_FEW_MEASUREMENTS.format(name=name, count=count)) for name, count in thin.items()),
        *([] if proposal.converged else [Notice(_NOT_CONVERGED)]),
        Notice(_CAUTION),
    ]
    return Document(_TITLE.format(column=measured.column), blocks)
