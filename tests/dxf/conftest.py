import pytest

import bridge


@pytest.fixture(scope="session")
def building(fixtures):
    return bridge.read(fixtures / "plan.dxf", fixtures / "plan.toml")


@pytest.fixture(scope="session")
def written(building, tmp_path_factory):
    path = tmp_path_factory.mktemp("dxf") / "building.dxf"
    bridge.write(building, path)
    return path
