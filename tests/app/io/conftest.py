import pytest

from spansage.io.tables.reader import read_table


@pytest.fixture
def saved(tmp_path):
    def saving(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saving


@pytest.fixture
def read(saved):
    return lambda content, **options: read_table(saved(content), name="t", **options)
