"""What a user sets for a stored plan, and the study that it stands for."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from spansage.engine.errors import InputError, quote
from spansage.engine.text import Text

if TYPE_CHECKING:
    from spansage.solvers.planning.programme.schema import ProgrammeStudy

COSTS_FILE = "costs.yaml"
MAX_COSTS_LENGTH = 100_000
MAX_FIXED_JOBS = 5_000

_Year = Annotated[int, Field(ge=1900, le=2400)]
_Words = Annotated[str, Field(max_length=4000)]
_BAD_AMOUNT = Text(
    "the budget {text} is not an amount; write 300000000 or 300 million",
    "予算 {text} を金額として読み取れません（例：300000000、3億）",
)


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class FixedJob(_Entry):
    """A bridge's pinned job. With no `year`, the bridge gets no job in this plan."""

    year: _Year | None = None
    treatment: Annotated[str, Field(max_length=60)] | None = None


class ConditionTarget(_Entry):
    """A state that no bridge should be left in by a year, or at most a share of them."""

    state: Annotated[str, Field(max_length=60)]
    by: _Year
    at_most: float | None = Field(default=None, ge=0, le=1)


class PlanSettings(_Entry):
    """A plan of the tracked bridges. `costs` is a file of defaults; empty means the shipped one."""

    title: str = Field(default="", max_length=200)
    budget: list[Annotated[float, Field(ge=0, le=1e15)]] = Field(min_length=1, max_length=30)
    start: _Year
    years: int = Field(default=10, ge=1, le=30)
    horizon: int = Field(default=50, ge=0, le=100)
    office: str = Field(default="", max_length=200)
    target: ConditionTarget | None = None
    costs: str = Field(default="", max_length=MAX_COSTS_LENGTH)
    fixed: dict[str, FixedJob] = Field(default={}, max_length=MAX_FIXED_JOBS)
    report: dict[str, _Words] = Field(default={}, max_length=10)

    def study_data(self) -> dict[str, Any]:
        """Return the keys of the study, but for its bridges."""
        pinned = {name: job for name, job in self.fixed.items() if job.year}
        left_out = [name for name in self.fixed if name not in pinned]
        return {
            "solver": "programme",
            "deadlines_from": "inspection",  # as the first page counts them
            **self.model_dump(
                include={"title", "budget", "start", "years", "horizon", "target", "report"},
                exclude_none=True,
            ),
            "committed": [{"id": name, **job.model_dump()} for name, job in pinned.items()],
            "forbidden": [{"id": left_out}] if left_out else [],
            **({"defaults": COSTS_FILE} if self.costs else {}),
        }

    def study(self) -> "ProgrammeStudy":
        """Return the study. Raise InputError if the settings or the costs are wrong."""
        from spansage.engine.reading.models import validate
        from spansage.engine.reading.yaml_reader import parse_yaml
        from spansage.solvers.planning.programme.care import parse_defaults
        from spansage.solvers.planning.programme.schema import ProgrammeStudy

        if self.costs:
            parse_defaults(parse_yaml(self.costs, COSTS_FILE), COSTS_FILE)
        return validate(ProgrammeStudy, self.study_data(), "plan")

    def write_costs(self, folder: Path) -> None:
        """Write the file that the study names as its defaults."""
        (folder / COSTS_FILE).write_text(self.costs, encoding="utf-8")


def parse_budget(text: str) -> list[float]:
    """Read one amount, or one for each year on its own line or between semicolons."""
    from spansage.solvers.planning.programme.schema import parse_money

    amounts = []
    for part in text.replace("；", ";").replace("\n", ";").strip("; \r").split(";"):
        try:
            amounts.append(parse_money(part.strip()))
        except ValueError:
            raise InputError(_BAD_AMOUNT.format(text=quote(part.strip()))) from None
    return amounts
