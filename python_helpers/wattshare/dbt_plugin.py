"""The dbt-duckdb plugin behind the macro `open_input_files`."""

import atexit
import gc
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.adapters.duckdb.utils import TargetConfig

from wattshare.errors import WattshareError
from wattshare.locations import data_dir
from wattshare.reading import Settings
from wattshare.reading.raw_schema import raw_schema


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        # dbt makes an object for every macro in every node. At Python's default threshold, looking for
        # garbage among them takes much of its own time. A process that builds again and again still collects.
        gc.set_threshold(2_000_000, 2, 2)
        # One last search, as the process ends, would take another second.
        atexit.register(gc.freeze)

    def store(self, target_config: TargetConfig) -> None:
        """Reads the data folder, and leaves `sql` and `warnings`, or `error`, in the macro's dictionary."""
        exchange = target_config.config
        assert target_config.location is not None
        try:
            settings = Settings.from_vars(exchange["settings"])
            schema = raw_schema(data_dir(), Path(target_config.location.path), settings)
        except WattshareError as error:
            exchange["error"] = error.message
        else:
            exchange["sql"] = schema.sql
            exchange["warnings"] = [str(warning) for warning in schema.warnings]
