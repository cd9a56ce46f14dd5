"""`make lint` finds what sqlfluff itself finds."""

import json
import subprocess
import sys

import pytest

from dbt_build import PROJECT

pytestmark = pytest.mark.slow

QUICKER = PROJECT / "tests/lint_sql.py"


def findings(folder, *program):
    arguments = ["lint", "--dialect", "duckdb", "--templater", "jinja", "--format", "json", "."]
    done = subprocess.run([sys.executable, *program, *arguments], cwd=folder, capture_output=True)
    assert done.returncode in (0, 1), done.stderr
    return {file["filepath"]: file["violations"] for file in json.loads(done.stdout)}


def codes(found):
    return {fault["code"] for faults in found.values() for fault in faults}


def test_the_quicker_linter_finds_the_same_faults(tmp_path):
    (tmp_path / "spaces.sql").write_text("select\n      a  ,\n  b\nfrom t where\n a = 1\n")
    (tmp_path / "long.sql").write_text(
        f"select\n    a,\n    {' + '.join('a' * 50)} as c\nfrom t group by\na\n"
    )
    (tmp_path / "names.sql").write_text(
        "select a, c.b\nfrom t as x\njoin u as x on x.a = 1\njoin v as y on 1 = (select max(a) from w as y)\n"
    )

    found = findings(tmp_path, QUICKER)

    assert found == findings(tmp_path, "-m", "sqlfluff")
    assert {"LT01", "LT02", "LT05", "AL04", "AL05", "RF01", "RF02"} <= codes(found)


def test_a_clean_file_is_linted_again_when_its_text_its_sql_or_the_rules_change(tmp_path):
    def lint(text="select {{ name() }} from t\n", name="a", rules=""):
        (tmp_path / "model.sql").write_text(text)
        (tmp_path / "macros.txt").write_text(f"{{% macro name() %}}{name}{{% endmacro %}}")
        (tmp_path / ".sqlfluff").write_text(
            f"[sqlfluff:templater:jinja]\nload_macros_from_path = macros.txt\n{rules}"
        )
        return codes(findings(tmp_path, QUICKER))

    assert lint() == set()
    assert len(list((tmp_path / "build/linted").iterdir())) == 1
    assert lint() == set()
    assert lint(text="select {{name()}} from t\n") == lint(text="select {{name()}} from t\n") == {"JJ01"}
    assert "PRS" in lint(name="a b c")
    assert lint(rules="[sqlfluff]\nmax_line_length = 20") == {"LT05"}
