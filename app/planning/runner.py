"""Solving plans one at a time, in another process, while the server goes on answering."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from spansage.engine.text import Text
from spansage.planning.settings import PlanSettings
from spansage.processes import LimitedProcess, ResourceLimits
from spansage.storage.database import Database
from spansage.storage.errors import Conflict
from spansage.storage.records import plans
from spansage.storage.records.plans import StoredPlan

STEPS = {
    "waiting": Text("Waiting to start", "開始を待っています"),
    "bridges": Text("Reading the bridges", "橋梁を読み込んでいます"),
    "options": Text("Costing every job", "各工事の費用と効果を計算しています"),
    "plan": Text("Choosing the jobs", "工事を選定しています"),
    "policies": Text("Simulating the policies", "管理方針ごとの将来を予測しています"),
    "budgets": Text("Trying other budgets", "予算を変えて試算しています"),
    "report": Text("Writing the report", "計画書を作成しています"),
}


@dataclass(eq=False)
class _Solve:
    plan: StoredPlan
    step: str = "waiting"


class PlanRunner:
    """The plans that are being solved. A restart forgets them, and they can be solved again."""

    def __init__(self) -> None:
        self._solves: dict[int, _Solve] = {}
        self._lock = threading.Lock()
        self._is_working = False

    def step(self, number: int) -> str | None:
        """Return which of STEPS a plan is at, or None if it is not being solved."""
        solve = self._solves.get(number)
        return solve.step if solve else None

    def submit(self, database: Database, plan: StoredPlan, limits: ResourceLimits) -> None:
        """Solve a plan, in place of any earlier request for it."""
        plans.check_changeable(database, plan)
        with self._lock:
            self._solves[plan.id] = _Solve(plan)
            if not self._is_working:
                self._is_working = True
                threading.Thread(
                    target=self._drain, args=(database, limits), name="plans", daemon=True
                ).start()

    def cancel(self, number: int) -> None:
        """Stop solving a plan."""
        with self._lock:
            self._solves.pop(number, None)

    def _next(self, ended: _Solve | None) -> _Solve | None:
        with self._lock:
            if ended and self._is_wanted(ended):
                del self._solves[ended.plan.id]
            self._is_working = bool(self._solves)
            return next(iter(self._solves.values()), None)

    def _is_wanted(self, solve: _Solve) -> bool:
        return self._solves.get(solve.plan.id) is solve

    def _drain(self, database: Database, limits: ResourceLimits) -> None:
        process, solve = LimitedProcess(limits), None
        while solve := self._next(solve):
            try:
                with suppress(Conflict):  # it was changed meanwhile
                    self._run(database, process, solve)
            except Exception:  # a full disk, say, must not end the queue unseen
                logging.getLogger(__name__).exception("plan %d was not solved", solve.plan.id)
        process.close()

    def _run(self, database: Database, process: LimitedProcess, solve: _Solve) -> None:
        job = partial(_solve, database.path, PlanSettings(**solve.plan.settings))
        answer = process.call(job, partial(self._is_wanted, solve), partial(setattr, solve, "step"))
        if isinstance(answer, Text):
            plans.save_failure(database, solve.plan, answer)
        elif answer:
            plans.save_results(database, solve.plan, *answer)


def _solve(database_file: Path, settings: PlanSettings, progress: Callable[[str], None]) -> Any:
    from spansage.planning.solving import solve_stored  # the server itself need not load it

    solved = solve_stored(database_file, settings, progress)
    return solved if isinstance(solved, Text) else tuple(solved)


_RUNNERS: WeakKeyDictionary[Database, PlanRunner] = WeakKeyDictionary()


def plan_runner(database: Database) -> PlanRunner:
    """Return the runner of a database's plans."""
    return _RUNNERS.setdefault(database, PlanRunner())
