"""The `maintenance` section: what the maintenance cycle calls for, and when. See docs/cycle.md."""

from typing import Annotated, Literal

from pydantic import Field

from spansage.engine.reading.models import Model, Sourced

WorkKind = Literal["repair", "strengthening", "replacement", "restriction", "monitoring"]
WorkKinds = Annotated[list[WorkKind], Field(min_length=1)]
Years = Annotated[int, Field(ge=1, le=100)]


class MaintenancePeriods(Sourced):
    """The periods of the cycle, in whole years."""

    inspection_years: Years = Field(description="Between inspections. A study can only shorten it.")
    repair_years: Years = Field(description="From the first finding of class II or III.")
    planning_years: Years = Field(description="Before the forecast reaches the limit.")


class CapacityLimit(Sourced):
    """The tested value that calls for a restriction of loads."""

    fact: str = Field(description="A measure of capacity, such as a safety index.")
    below: float


class AnsweringWork(Sourced):
    """The kinds of work that answer each kind of finding."""

    damage: WorkKinds = Field(description="Answers what an inspection found.")
    capacity: WorkKinds = Field(description="Answers what a test found.")
    restriction: WorkKinds = Field(description="Answers a call to restrict loads.")


class FollowUpTests(Sourced):
    """The facts that lead from one test to the next, in their order."""

    screening: str = Field(description="The result of the first, simple test.")
    due_age: str = Field(description="The age at which the full test is due.")
    measurement: str = Field(description="The result of the full test.")
    updated_life: str = Field(description="The remaining life, forecast after the full test.")
    limit_age: str = Field(description="The age at which the capacity reaches its limit.")
    plan_outlook: str = Field(description="A choice; `planned` and `no_plan` call for action.")
    plan_age: str = Field(description="The age at which the planned work is due.")
    best_interval: str = Field(description="The years between inspections that a study advises.")
    solvers: list[str] = Field(description="No test is proposed while one of these is running.")
    forecasts: list[str] = Field(description="Shown with the first test, until they are updated.")
    results: list[str] = Field(description="Shown as test results when they are typed in.")


class MaintenancePolicy(Model):
    """The policy of the maintenance cycle. A part that is left out takes the default."""

    periods: MaintenancePeriods | None = None
    limit: CapacityLimit | None = None
    work: AnsweringWork | None = None
    tests: FollowUpTests | None = None
