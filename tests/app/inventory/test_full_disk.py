import errno
import os
from contextlib import contextmanager

import pytest

from spansage.engine.errors import InputError
from spansage.inventory.evaluating import RowEvaluator
from spansage.inventory.inputs.reading import Inventory
from spansage.inventory.outputs.files import write_results
from spansage.inventory.running import run_batch, threads
from spansage.io.output import atomic_write
from support.inventories import table_of

resource = pytest.importorskip("resource")


@contextmanager
def no_room():
    """The system refuses to let any file grow past 1 KB, as it does on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1024, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("rows", [10, 500])
@pytest.mark.parametrize("ending", ["parquet", "csv", "xlsx", "json"])
def test_a_write_that_runs_out_of_room_says_so_and_keeps_the_old_file(
    tmp_path, rc_bridge, ending, rows
):
    table = table_of(tmp_path, [{"shear_width": n / 100} for n in range(rows)])
    with threads() as workers:
        batch = run_batch(Inventory([table], rc_bridge), RowEvaluator(rc_bridge), workers)
    path = tmp_path / f"results.{ending}"
    path.write_text("old", encoding="utf-8")
    with pytest.raises(InputError) as refusal, no_room():
        write_results(path, batch, "en")
    assert str(refusal.value) == f"{path}: cannot be written: {os.strerror(errno.EFBIG)}"
    assert sorted(tmp_path.iterdir()) == [path, table]
    assert path.read_text(encoding="utf-8") == "old"


def test_a_full_disk_is_named_with_its_remedy(tmp_path):
    with pytest.raises(InputError, match="the disk is full"), atomic_write(tmp_path / "a.csv"):
        raise OSError(f"No space left on device (os error {errno.ENOSPC})")
