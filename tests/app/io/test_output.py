import os
import subprocess
import sys

import pytest

from spansage import InputError
from spansage.io.output import atomic_write, write_text

STOPPED_WHILE_WRITING = """
import os, pathlib, sys, time
from spansage.cli.main import main

def write_half(path, text, **options):
    path.write_bytes(text[:100].encode())
    os.kill(os.getpid(), int(sys.argv[1]))
    time.sleep(30)

pathlib.Path.write_text = write_half
main(["diagnose", "--example", "nakai", "--out", "result.json"])
"""


@pytest.mark.skipif(os.name != "posix", reason="Windows cannot catch a signal sent in this way")
@pytest.mark.parametrize("signal_number", [2, 15], ids=["Ctrl-C", "terminated"])
def test_an_interrupted_command_leaves_the_old_file_and_no_draft(tmp_path, signal_number):
    (tmp_path / "result.json").write_text("old")
    # A shell ignores Ctrl-C for the jobs that it runs in the background.
    heeding = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", heeding + STOPPED_WHILE_WRITING, str(signal_number)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 128 + signal_number
    assert b"Traceback" not in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result.json": "old"}


def test_a_folder_with_files_in_it_is_never_replaced(tmp_path):
    write_text(tmp_path / "mine" / "notes.txt", "keep")
    with pytest.raises(InputError, match="not empty"), atomic_write(tmp_path / "mine") as draft:
        draft.mkdir()
    assert [path.name for path in tmp_path.rglob("*")] == ["mine", "notes.txt"]
