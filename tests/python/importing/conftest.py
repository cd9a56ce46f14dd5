from functools import partial
from unittest import mock

import pytest

from importing.kit import Site
from wattshare.reading import Reader
from wattshare.reading.cache import Cache


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


@pytest.fixture(scope="session")
def _conversions(tmp_path_factory):
    return Cache(tmp_path_factory.mktemp("conversions"))


@pytest.fixture(scope="module", autouse=True)
def _cheap_imports(_conversions):
    """Tests share most of their stub files."""
    reader = partial(Reader, cache=_conversions)
    with mock.patch("wattshare.importing.folder.Reader", reader), mock.patch("importing.kit.Reader", reader):
        yield
