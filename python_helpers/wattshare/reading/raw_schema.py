"""The statements that make the schema `wattshare_raw` from a data folder."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from wattshare.contract import inputs
from wattshare.errors import WattshareError
from wattshare.locations import demo_dir
from wattshare.reading.settings import Settings


@dataclass(frozen=True)
class RawSchema:
    sql: str
    warnings: list[Any]


def raw_schema(folder: Path, database: Path, settings: Settings) -> RawSchema:
    if not folder.is_dir():
        raise WattshareError(f"The data folder {folder} does not exist.")
    db = duckdb.connect()
    statements = ["create schema if not exists wattshare_raw"]
    for name, spec in inputs().items():
        source, present = "(select 1 where false)", []
        for suffix, reader in (("csv", "read_csv({}, all_varchar=true, union_by_name=true)"), ("parquet", "read_parquet({})")):
            paths = [*folder.resolve().glob(f"{name}.{suffix}"), *folder.resolve().glob(f"{name}/*.{suffix}")]
            if paths:
                source = reader.format(sorted(map(str, paths)))
                present = db.sql(f"from {source}").columns
        columns = ", ".join(
            f"""cast({f'"{c.name}"' if c.name in present else "null"} as {c.data_type}) as "{c.name}" """
            for c in spec.columns
        )
        statements.append(f"create or replace view wattshare_raw.{name} as select {columns} from {source}")
    statements += [
        "create or replace table wattshare_raw.file_warnings "
        "(check_name text, input_name text, example text, row_count bigint)",
        "create or replace table wattshare_raw.data_folder as "
        f"select {folder.resolve() == demo_dir().resolve()} as is_demo",
    ]
    return RawSchema(";\n".join(statements), [])
