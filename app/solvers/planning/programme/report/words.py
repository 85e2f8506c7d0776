"""The words and amounts that a programme's report, workbook and pages share."""

from dataclasses import dataclass
from typing import Any

from spansage.engine.text import Text
from spansage.solvers.contract import Results
from spansage.solvers.reports.words import with_unit

ID, NAME = Text("Id", "管理番号"), Text("Bridge", "橋梁名")
STATE, AREA = Text("State", "判定区分"), Text("Area (m²)", "橋面積（m²）")
YEAR, TREATMENT = Text("Year", "年度"), Text("Treatment", "対策")
COST, BUDGET = Text("Cost", "工事費"), Text("Budget", "予算")
SAVING, DELAY = Text("Saves", "縮減額"), Text("A year's delay costs", "1年遅延の損失")
WHY, DUE = Text("Why", "理由"), Text("Due by", "期限")
JOBS, BRIDGES = Text("Jobs", "工事件数"), Text("Bridges", "橋梁数")
NEXT_INSPECTION = Text("Next inspection", "次回点検")
MISSED_DEADLINES = Text("Missed deadlines", "期限超過の橋梁数")
RESTRICTED = Text(
    "Bridges to restrict until they are mended", "措置までの間、通行規制等が必要な橋梁"
)
UNPLANNED = Text("Bridges that could not be planned", "計画に含められなかった橋梁")
SHORTFALL = Text("Shortfall", "不足額")
NO_JOB = Text("None", "なし")

REASONS = {
    "deadline": Text("Deadline", "措置期限"),
    "committed": Text("Committed", "確定済み"),
    "saving": Text("Saving", "費用縮減"),
}
WHY_MISSED = {
    "budget": Text("Not enough budget", "予算不足"),
    "too_large": Text("Costs more than a year's budget", "工事費が単年度予算を超える"),
    "committed": Text(
        "Its committed job is late or does not mend it", "確定済みの工事が期限後、または不十分"
    ),
    "forbidden": Text("The work is forbidden", "工事が禁止されている"),
    "no_treatment": Text("No suitable treatment mends it", "回復できる対策がない"),
}
WHY_UNPLANNED = {
    "no_state": Text("No state is recorded: inspect it", "判定区分の記録がない（要点検）"),
    "bad_state": Text("Its state is not understood", "判定区分を読み取れない"),
    "no_area": Text("No area, or no length and width", "面積（または橋長・幅員）がない"),
    "bad_area": Text("Its area is not usable", "面積の値が不正"),
    "bad_weight": Text("Its weight is not usable", "重みの値が不正"),
    "removed": Text("No longer in the owner's care", "管理対象外"),
}
POLICIES = {
    "plan": Text("This plan", "本計画"),
    "fully_funded": Text("This plan, then no limit", "本計画＋以後は予算制約なし"),
    "worst_first": Text("Worst first", "悪い順に対策"),
    "benefit_cost": Text("Benefit over cost, yearly", "毎年の費用便益比順"),
    "replace_when_worn": Text("Replace when worn out", "事後保全（架替え）"),
    "do_nothing": Text("Do nothing", "対策なし"),
}
_MULTIPLES = {1.0: Text(), 1e3: Text("thousand ", "千"), 1e6: Text("million ", "百万")}


@dataclass(frozen=True)
class PlanWords:
    """Shows one programme's amounts, years and treatments. `results` may have come from JSON."""

    results: Results

    @property
    def multiple(self) -> float:
        """What amounts are counted in, so that a budget has a few digits."""
        size = max(self.results["budget"]) or self.results["do_nothing_cost"] / 100
        return 1e6 if size >= 1e7 else 1e3 if size >= 1e5 else 1.0

    @property
    def unit(self) -> Text:
        """The name of that amount, such as "million yen"."""
        multiple, currency = _MULTIPLES[self.multiple], as_text(self.results["currency"])
        return Text((multiple.en + currency["en"]).strip(), multiple.ja + currency["ja"])

    def number(self, money: float | None) -> float | None:
        """Return an amount in the unit, for a table."""
        if money is None or abs(money) == float("inf"):
            return None
        return round(money / self.multiple, 2) + 0.0

    def money(self, money: float) -> Text:
        """Return an amount with its unit, for a sentence."""
        value = money / self.multiple
        digits = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
        return Text(f"{digits} {self.unit.en}".strip(), digits + self.unit.ja)

    def column(self, label: Text) -> Text:
        """Return the heading of a column of amounts."""
        return with_unit(label, self.unit)

    def year(self, year: int | None) -> int | None:
        """Return a year of the programme as a calendar year, if the programme has a start."""
        return None if year is None else int(year) + (self.results["start"] or 0)

    def treatment(self, name: str | None) -> Text:
        """Return a treatment's label."""
        return as_text(self.results["treatments"][name]["label"]) if name else NO_JOB

    @property
    def severe(self) -> Text:
        """The states that the reports watch, such as "III or worse"."""
        return or_worse(self.results["severe_from"])


def or_worse(state: str) -> Text:
    """Return "III or worse". Ratings fall as they worsen, so Japanese cannot say 以上 of them."""
    return Text(f"{state} or worse", f"{state}以下" if state[0].isdigit() else f"{state}以上")


def as_text(value: Any) -> Text:
    """Return Text, or a string that was stored in one language, as Text."""
    return value if isinstance(value, Text) else Text(value or "")


def state_label(written: str | None) -> Text | None:
    """Return a recorded state as it was written, but with "or worse" in each language."""
    if written and written.endswith(" or worse"):
        return or_worse(written.removesuffix(" or worse"))
    return Text(written) if written else None
