"""The readers that the front ends hand to the solvers. This module is quick to import."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spansage.solvers.planning.programme.bridges import BridgeList


class StockReaders:
    """Reads the bridges of a programme from registers or from a database."""

    def register(
        self, paths: Sequence[Path], mapping: Path | None, sheet: str | None
    ) -> "BridgeList":
        """Return the bridges of an owner's register."""
        from spansage.planning.sources import register_bridges

        return register_bridges(paths, mapping, sheet)

    def database(self, path: Path) -> "BridgeList":
        """Return the bridges that a database tracks."""
        from spansage.planning.sources import stock_bridges
        from spansage.storage.database import Database

        with Database(path) as database:
            return stock_bridges(database)
