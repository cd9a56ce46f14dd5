"""Runs dbt in this process, which saves its start-up and all but one parse per set of vars."""

import json
import os
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import duckdb
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumaro_encoder, extended_mashumuro_decoder

PROJECT = Path(__file__).resolve().parents[2]
PROJECT_PARTS = ["dbt_project.yml", "profiles.yml", "selectors.yml", "models", "macros", "seeds", "analyses"]
PROJECT_PARTS += ["tests/conservation", "tests/thresholds"]

_scratch = tempfile.TemporaryDirectory(prefix="wattshare-dbt-")
_manifests = {}


@dataclass
class Build:
    db_path: Path
    success: bool
    console: str
    statuses: dict
    messages: dict

    def query(self, sql, *parameters):
        with duckdb.connect(str(self.db_path)) as db:
            return db.execute(sql, parameters).fetchall()

    def rows(self, table):
        with duckdb.connect(str(self.db_path)) as db:
            cursor = db.execute(f"select * from {table}")
            names = [column[0] for column in cursor.description]
            return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def copy_project(folder, *more_parts):
    for part in [*PROJECT_PARTS, *more_parts]:
        (folder / part).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (PROJECT / part).is_dir() else shutil.copy)(PROJECT / part, folder / part)
    return folder


def dbt(command, data_dir, db_path, vars=None, args=(), project=PROJECT):
    """Runs one dbt command and reports on it, whether it succeeds or not."""
    db_path = Path(db_path)
    common = ["--project-dir", str(project), "--profiles-dir", str(project), "--vars", json.dumps(vars or {})]
    common += ["--target-path", _scratch.name, "--log-path", _scratch.name, "--log-level-file", "none"]
    common += ["--no-partial-parse", "--no-write-json", "--no-use-colors", "--log-level", "none"]
    lines = []

    def listen(event):
        if event.info.level != "debug":
            lines.append(event.info.msg)

    with mock.patch.dict(os.environ, WATTSHARE_DATA=str(data_dir), WATTSHARE_DB=str(db_path)):
        try:
            key = (str(project), db_path.name, json.dumps(vars or {}, sort_keys=True))
            if key not in _manifests:
                outcome = dbtRunner(callbacks=[listen]).invoke(["parse", *common])
                if outcome.success:
                    _manifests[key] = outcome.result.to_msgpack(extended_mashumaro_encoder)
            if key in _manifests:
                manifest = Manifest.from_msgpack(_manifests[key], extended_mashumuro_decoder)
                manifest.build_flat_graph()
                runner = dbtRunner(manifest=manifest, callbacks=[listen])
                outcome = runner.invoke([*command.split(), *common, *args])
        finally:
            _release_database()

    results = getattr(outcome.result, "results", [])
    results = [result for result in results if result.node.resource_type != "operation"]
    return Build(
        db_path,
        outcome.success,
        "\n".join([*lines, str(outcome.exception or "")]),
        {result.node.name: str(result.status) for result in results},
        {result.node.name: result.message for result in results},
    )


def _release_database():
    environment = DuckDBConnectionManager._ENV
    if environment is not None:
        environment.close()
    DuckDBConnectionManager.close_all_connections()


def try_build(data_dir, db_path, vars=None, args=(), project=PROJECT):
    """`dbt build` without the unit tests, which do not depend on the data."""
    return dbt("build", data_dir, db_path, vars, ["--exclude-resource-type", "unit_test", *args], project)


def build(data_dir, db_path, vars=None, args=()):
    """`dbt build`, which must succeed."""
    result = try_build(data_dir, db_path, vars, args)
    assert result.success, result.console
    return result
