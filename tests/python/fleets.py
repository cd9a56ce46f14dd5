"""Small input folders, written out in the tests that use them."""

from pathlib import Path
from textwrap import dedent

from dbt_build import build

CASES = Path(__file__).parent / "cases"


def write_inputs(folder, **inputs):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in inputs.items():
        (folder / f"{name}.csv").write_text(dedent(text).strip() + "\n", encoding="utf-8")
    return folder


def build_inputs(folder, settings=None, **inputs):
    return build(write_inputs(folder / "data", **inputs), folder / "db.duckdb", settings)
