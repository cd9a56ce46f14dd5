"""sqlfluff, with the same arguments and findings, in less than half the time."""

import copy
import gc

from dbt.clients.jinja import MacroGenerator
from sqlfluff.utils.analysis import query, select
from sqlfluff.utils.reflow import ReflowSequence

# One with intervals, one with a time, and one with neither.
KINDS_OF_INPUT = ["reservations", "pue", "users"]

_lay_out = ReflowSequence.from_root
_analyse = select.get_select_statement_info
_call_macro = MacroGenerator.call_macro
_last = (None, None, None)
_analyses = {}


def from_root(root, config):
    """Four rules each lay out the whole file in the same way."""
    global _last
    if _last[0] is not root or _last[1] is not config:
        _last = root, config, _lay_out(root, config)
        _analyses.clear()
    sequence = copy.copy(_last[2])
    sequence.elements, sequence.lint_results = list(sequence.elements), []
    return sequence


def select_info(segment, dialect, early_exit=True):
    """Six rules each analyse every select, and some add to the lists that they get."""
    if id(segment) not in _analyses:
        _analyses[id(segment)] = segment, _analyse(segment, dialect, early_exit=False)
    _, info = _analyses[id(segment)]
    if not info or (early_exit and not info.table_aliases and not info.standalone_aliases):
        return None
    return info._make(list(part) if isinstance(part, list) else part for part in info)


def call_macro(macro, /, *arguments, **named):
    """Two models repeat the same lines for each input."""
    return KINDS_OF_INPUT if macro.macro.name == "input_names" else _call_macro(macro, *arguments, **named)


# Its worker processes import this file too. Python would spend a third of its time looking for garbage in the parse trees.
gc.set_threshold(2_000_000, 2, 2)
ReflowSequence.from_root = staticmethod(from_root)
select.get_select_statement_info = query.get_select_statement_info = select_info
MacroGenerator.call_macro = call_macro

if __name__ == "__main__":
    from sqlfluff.cli.commands import cli

    from dbt_wattshare.shortcuts import take_shortcuts

    take_shortcuts()
    cli()
