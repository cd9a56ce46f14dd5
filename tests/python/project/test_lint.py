"""`make lint` finds what sqlfluff itself finds."""

import json
import subprocess
import sys

import pytest

from dbt_build import PROJECT

pytestmark = pytest.mark.slow


def test_the_quicker_linter_finds_the_same_faults(tmp_path):
    (tmp_path / "spaces.sql").write_text("select\n      a  ,\n  b\nfrom t where\n a = 1\n")
    (tmp_path / "long.sql").write_text(
        f"select\n    a,\n    {' + '.join('a' * 50)} as c\nfrom t group by\na\n"
    )
    (tmp_path / "names.sql").write_text(
        "select a, c.b\nfrom t as x\njoin u as x on x.a = 1\njoin v as y on 1 = (select max(a) from w as y)\n"
    )

    def findings(*program):
        arguments = ["lint", "--dialect", "duckdb", "--templater", "raw", "--format", "json", "."]
        done = subprocess.run([sys.executable, *program, *arguments], cwd=tmp_path, capture_output=True)
        assert done.returncode == 1, done.stderr
        return {file["filepath"]: file["violations"] for file in json.loads(done.stdout)}

    found = findings(PROJECT / "tests/lint_sql.py")

    assert found == findings("-m", "sqlfluff")
    codes = {fault["code"] for faults in found.values() for fault in faults}
    assert {"LT01", "LT02", "LT05", "AL04", "AL05", "RF01", "RF02"} <= codes
