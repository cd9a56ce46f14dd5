"""Starting DuckDB takes longer than reading a small file. Here each reader gets an empty catalog in the same one."""

import itertools
import os
from contextlib import contextmanager
from unittest import mock

from wattshare.reading.sql import connect


@contextmanager
def readers_share_duckdb(scratch):
    numbers = itertools.count()

    def join(own_scratch):
        if os.environ.get("WATTSHARE_MEMORY"):
            return connect(own_scratch)
        name = f"reader_{next(numbers)}"
        return shared.cursor().execute(
            f"attach ':memory:' as {name}; use {name}; set TimeZone = 'UTC'; set enable_progress_bar = false"
        )

    with connect(scratch) as shared, mock.patch("wattshare.reading.reader.connect", join):
        shared.execute("set threads = 1; set enable_external_file_cache = false")
        yield
