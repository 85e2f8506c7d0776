"""Filling a database with the synthetic town: its register at once, and its year meanwhile."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread

from spansage.demo.example_bridges import store_example_bridges
from spansage.demo.inspections import ENGINEER, ask_panel, inspect_town
from spansage.demo.register import town_register
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.register import read_register
from spansage.inventory.uploaded import add_batch, keep_register
from spansage.library import load_kb
from spansage.maintenance.studies.runner import StudyRunner
from spansage.planning.adopting import adopt_plan
from spansage.planning.runner import plan_runner
from spansage.planning.settings import PlanSettings
from spansage.stock.importing import import_register
from spansage.stock.opinions import read_all_remarks
from spansage.storage.database import Database
from spansage.storage.errors import Conflict, NotFound
from spansage.storage.records import plans
from spansage.storage.stock.records import fiscal_year

YEARLY_BUDGET_YEN = 60e6
PANEL_CASES = 6
_FILE_NAME = "synthetic-town.csv"
_PLAN_TITLE = "Synthetic plan 修繕計画（架空）"
_POLL_S = 0.1


class DemoTown:
    """The town in one database. Entering imports its register, and a thread adds the rest."""

    def __init__(self, database: Database, studies: StudyRunner, today: date) -> None:
        self._database, self._studies, self._today = database, studies, today
        self._stopping = Event()
        self._thread = Thread(target=self._fill, name="demo", daemon=True)

    def __enter__(self) -> "DemoTown":
        with self._register_file() as path:
            self._register = read_register([path], bare_names=True)
        import_register(self._database, self._register.bridges, _FILE_NAME, ENGINEER)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()

    @property
    def is_filling(self) -> bool:
        """Whether parts of the town are still to come."""
        return self._thread.is_alive()

    def _fill(self) -> None:
        try:
            for _ in self._steps():
                if self._stopping.is_set():
                    return
        except Conflict as error:  # the server takes only approved rules, say
            logging.getLogger(__name__).warning("the demo was not completed: %s", error)
        except Exception:  # the visitor has changed the town meanwhile, say
            logging.getLogger(__name__).exception("the demo was not completed")

    def _steps(self) -> Iterator[None]:
        """Add the year's work, and yield wherever it may stop."""
        database, inspections = self._database, []
        yield
        store_example_bridges(database)
        self._studies.wake()
        read_all_remarks(database)
        for inspection in inspect_town(database, self._today):
            inspections.append(inspection)
            yield
        ask_panel(database, inspections[-PANEL_CASES:])
        with self._register_file() as path:
            inventory = Inventory([path], load_kb("road_bridge"), None, bare_names=True)
            number = add_batch(database, inventory, _FILE_NAME, ENGINEER)
        keep_register(database, number, self._register)
        yield from self._plan()

    def _plan(self) -> Iterator[None]:
        database, runner = self._database, plan_runner(self._database)
        start = fiscal_year(self._today) + 1
        settings = PlanSettings(title=_PLAN_TITLE, budget=[YEARLY_BUDGET_YEN], start=start)
        plan = plans.add_plan(database, settings.model_dump(), ENGINEER)
        runner.submit(database, plan, self._studies.limits)
        while runner.step(plan.id):
            if self._stopping.wait(_POLL_S):
                runner.cancel(plan.id)
                return
        with suppress(Conflict, NotFound):  # the visitor was quicker, and changed something
            adopt_plan(database, plans.get_plan(database, plan.id), ENGINEER)
        yield

    @contextmanager
    def _register_file(self) -> Iterator[Path]:
        with TemporaryDirectory(prefix="spansage-") as folder:
            (path := Path(folder, _FILE_NAME)).write_bytes(town_register(self._today))
            yield path
