import os
from unittest import mock

import pytest

from shared_duckdb import readers_share_duckdb


@pytest.fixture(scope="session")
def parsed_once():
    """For tests of `wattshare check` and `wattshare build` in this process."""
    from dbt_build import run_parsed_once

    with mock.patch("wattshare.running.run_dbt", run_parsed_once):
        yield


@pytest.fixture(autouse=True)
def _own_environment():
    with mock.patch.dict(os.environ):
        yield


@pytest.fixture(scope="module", autouse=True)
def _quick_readers(tmp_path_factory):
    with readers_share_duckdb(tmp_path_factory.getbasetemp()):
        yield
