import shutil

import pytest

from answers import fleet
from answers.running import Built
from dbt_build import build


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """The fleet of fleet.py, built once, with its input files gone. Do not change it."""
    folder = tmp_path_factory.mktemp("answers")
    build(fleet.write(folder / "data"), folder / "db.duckdb")
    shutil.rmtree(folder / "data")
    return Built(folder / "db.duckdb")


@pytest.fixture
def built(original, tmp_path):
    """A copy to change. It has another name, which no view may mind."""
    return original.copy(tmp_path / "copy of it's.duckdb")
