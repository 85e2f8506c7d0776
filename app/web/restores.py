"""A running server notices that a backup has been restored under it."""

from spansage.web.state import AppState


class RestoreWatch:
    def __init__(self, site: AppState) -> None:
        self._site, self._seen = site, site.database.restores

    def catch_up(self) -> None:
        """Let go of what was read from the earlier database and data folder."""
        if (restores := self._site.database.restores) == self._seen:
            return
        from spansage.inventory.uploaded import load_batch, load_batch_rows  # slow to load

        load_batch_rows.cache_clear()
        load_batch.cache_clear()
        self._site.reopen()
        self._seen = restores
