import pytest

from spansage.library import load_kb


@pytest.fixture(scope="session")
def road_bridge():
    return load_kb("road_bridge")
