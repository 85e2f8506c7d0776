"""A programme's question: the options, the budget, the deadlines, and work that is fixed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spansage.numerics.arrays import Array
from spansage.numerics.errors import SolverError
from spansage.numerics.planning.programme.deadlines import Deadlines
from spansage.numerics.planning.programme.model import Flags, Indices, JobOptions

_COST_BITS = 42


@dataclass(frozen=True)
class ProgrammeProblem:
    """What is to be planned. A committed bridge is not `permitted` option 0, which is no job."""

    options: JobOptions
    budget: Array
    deadlines: Deadlines
    permitted: Flags  # (bridges, options)

    @cached_property
    def cost(self) -> Array:
        """The costs, cut to a binary grid of 2e-13 of the budget so that sums are exact."""
        step = 2.0 ** (np.frexp(self.budget.max() or 1.0)[1] - _COST_BITS)
        return np.floor(self.options.cost / step + 0.01) * step

    @cached_property
    def committed(self) -> Indices:
        """The choice that does only the committed work, in its cheapest form."""
        cheapest = np.where(self.permitted, self.cost, np.inf).argmin(axis=1)
        return np.where(self.permitted[:, 0], 0, cheapest)

    @cached_property
    def affordable(self) -> Flags:
        """The permitted options that fit in what the committed work leaves of their year."""
        left, year = self.budget - self.spending(self.committed), self.options.year
        own = self.of(self.cost, self.committed)[:, None] * (year[self.committed, None] == year)
        return self.permitted & (self.cost <= left[year] + own)

    @cached_property
    def overdue(self) -> Array:
        """For each bridge and option, the years of the programme for which it is overdue."""
        return self.deadlines.years_overdue(self.options)

    @cached_property
    def urgent_delay(self) -> Array:
        """The years overdue of the bridges that should be mended at once, and 0 for others."""
        return self.overdue * self.deadlines.is_urgent[:, None]

    @cached_property
    def tiers(self) -> list[int]:
        """The states whose deadlines bind some bridge, worst first."""
        states = self.deadlines.state[self.deadlines.binding(self.options.years)]
        return np.unique(states)[::-1].tolist()

    @staticmethod
    def of(table: Array, choice: Indices) -> Array:
        """Return each bridge's entry for its chosen option."""
        return table[np.arange(len(choice)), choice]

    def spending(self, choice: Indices) -> Array:
        """Return what a choice spends in each year."""
        spent = np.bincount(self.options.year[choice], self.of(self.cost, choice), len(self.budget))
        return spent.astype(float)

    def total_cost(self, choice: Indices) -> float:
        """Return the discounted cost of the work, the losses, and all care after the programme."""
        return float(self.options.do_nothing.sum() - self.of(self.options.saving, choice).sum())

    def missed(self, choice: Indices) -> Flags:
        """Return which bridges a choice does not mend by their deadlines."""
        return self.of(self.overdue, choice) > 0

    def rank(self, choice: Indices) -> tuple[float, ...]:
        """Return what a plan is judged by, in order: misses, urgent delay, and total cost."""
        counts = (self.missed(choice), self.of(self.urgent_delay, choice))
        sums = (count[self.deadlines.state == s].sum() for count in counts for s in self.tiers)
        return (*sums, self.total_cost(choice))

    def fits(self, choice: Indices) -> bool:
        """Return whether a choice is within every year's budget."""
        return bool((self.spending(choice) <= self.budget).all())

    def check_committed(self, first_year: int = 0) -> None:
        """Raise SolverError if the committed work alone is over a budget."""
        spent = self.spending(self.committed)
        for year in np.flatnonzero(spent > self.budget)[:1]:
            cost, budget, named = spent[year], self.budget[year], first_year + year
            raise SolverError(
                f"the committed work of year {named} costs {cost:,.0f}, which is "
                f"{cost - budget:,.0f} over its budget; raise the budget or move a job",
                f"{named}年度の確定済みの工事費は{cost:,.0f}で、予算を{cost - budget:,.0f}"
                "超えています。予算を増やすか、工事を他の年度に移してください",
            )
