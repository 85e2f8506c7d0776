"""What one running server holds."""

from collections.abc import Iterable
from ipaddress import ip_address
from pathlib import Path
from socket import gethostname

from spansage.authoring.kb_registry import KnowledgeBaseRegistry
from spansage.maintenance.studies.runner import StudyRunner
from spansage.storage.database import Database, data_folder

LOOPBACK = "127.0.0.1"


def _is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


def is_loopback(host: str) -> bool:
    return host == "localhost" or (_is_address(host) and ip_address(host).is_loopback)


class AppState:
    """`host` is the address listened on, and `host_names` other names that it is reached by."""

    def __init__(
        self,
        database_file: Path,
        kbs: Iterable[str] = (),
        host: str = LOOPBACK,
        host_names: Iterable[str] = (),
    ) -> None:
        self.data_folder = data_folder(database_file)
        self._kbs = tuple(kbs)
        self.registry = KnowledgeBaseRegistry(self.data_folder / "kb", self._kbs)
        self.database = Database(database_file)
        self.studies = StudyRunner(self.database)
        self._names = {name.lower() for name in (host, *host_names)}
        # A name of its own means that a proxy brings others to it, even on loopback.
        self.is_shared = not all(map(is_loopback, self._names))

    def reopen(self) -> None:
        """After a backup has been restored under it."""
        self.registry = KnowledgeBaseRegistry(self.data_folder / "kb", self._kbs)
        self.studies.start()

    def answers_to(self, host: str) -> bool:
        """Any other name may be a foreign page's own, pointed at this machine."""
        if is_loopback(host) or host in self._names:
            return True
        return self.is_shared and (_is_address(host) or host == gethostname().lower())
