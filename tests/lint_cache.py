"""sqlfluff passes over a file that it has found clean, until its text, its SQL or the linter changes."""

import hashlib
from pathlib import Path

import sqlfluff
from sqlfluff.core.linter import LintedFile, Linter

CLEAN = Path("build/linted")
_LINTER = [
    sqlfluff.__version__,
    *(path.read_bytes() for path in sorted(Path(__file__).parent.glob("lint_*.py"))),
]
_lint = Linter.lint_rendered


def lint_rendered(rendered, *arguments):
    texts = [variant.templated_str for variant in rendered.templated_variants]
    key = [_LINTER, list(rendered.config.iter_vals()), rendered.source_str, texts]
    mark = CLEAN / hashlib.sha256(ascii(key).encode()).hexdigest()
    if mark.exists() and not rendered.templater_violations:
        return LintedFile(rendered.fname, [], None, None, None, None, rendered.encoding)
    linted = _lint(rendered, *arguments)
    if texts and not linted.violations:
        CLEAN.mkdir(parents=True, exist_ok=True)
        mark.touch()
    return linted
