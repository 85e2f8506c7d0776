"""What one running server holds."""

from collections.abc import Iterable
from ipaddress import ip_address
from pathlib import Path
from socket import gethostname

from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.maintenance.studies.runner import StudyRunner
from spansage.storage.database import Database, data_folder
from spansage.storage.knowledge import forget_stored_kbs, store_approvals, store_only_approved

LOOPBACK = "127.0.0.1"


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


def is_loopback(host: str) -> bool:
    """Return whether a host name or address means this machine only."""
    return host == "localhost" or (_is_address(host) and ip_address(host).is_loopback)


class AppState:
    """One server's database, rules and study runner. `host_names` are its other names."""

    def __init__(
        self,
        database_file: Path,
        kbs: Iterable[str] = (),
        host: str = LOOPBACK,
        host_names: Iterable[str] = (),
        *,
        approved_only: bool = False,
    ) -> None:
        self.data_folder = data_folder(database_file)
        self._kbs, self._approved_only = tuple(kbs), approved_only
        self.registry = self._read_registry()
        self.database = Database(database_file)
        if approved_only:
            store_only_approved(self.database)
        for kb in self.registry.own():  # they may have been approved while the server was down
            store_approvals(self.database, kb)
        self._restores_seen = self.database.restores
        self.studies = StudyRunner(self.database)
        self._names = {name.lower() for name in (host, *host_names)}
        # A host name means that a proxy forwards other users to it, even on loopback.
        self.is_shared = not all(map(is_loopback, self._names))

    def _read_registry(self) -> KnowledgeBaseRegistry:
        folder = self.data_folder / "kb"
        return KnowledgeBaseRegistry(folder, self._kbs, approved_only=self._approved_only)

    def reload_if_restored(self) -> None:
        """Drop what was read from the old database and data folder, if a backup was restored."""
        if (restores := self.database.restores) == self._restores_seen:
            return
        from spansage.inventory.uploaded import load_batch, load_batch_rows  # slow to load

        load_batch_rows.cache_clear()
        load_batch.cache_clear()
        forget_stored_kbs()
        self.registry = self._read_registry()
        self.studies.start()
        self._restores_seen = restores

    def accepts_host(self, host: str) -> bool:
        """Return whether a Host header names this server. This prevents DNS rebinding."""
        if is_loopback(host) or host in self._names:
            return True
        return self.is_shared and (_is_address(host) or host == gethostname().lower())
