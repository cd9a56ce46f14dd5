"""sqlfluff, with the same arguments and findings, in about half the time."""

import copy
import gc

from sqlfluff.utils.reflow import ReflowSequence

_lay_out = ReflowSequence.from_root
_last = (None, None, None)


def from_root(root, config):
    """Four rules each lay out the whole file in the same way."""
    global _last
    if _last[0] is not root or _last[1] is not config:
        _last = root, config, _lay_out(root, config)
    sequence = copy.copy(_last[2])
    sequence.elements, sequence.lint_results = list(sequence.elements), []
    return sequence


# Its worker processes import this file too. Python would spend a third of its time looking for garbage in the parse trees.
gc.set_threshold(2_000_000, 2, 2)
ReflowSequence.from_root = staticmethod(from_root)

if __name__ == "__main__":
    from sqlfluff.cli.commands import cli

    from dbt_wattshare.shortcuts import take_shortcuts

    take_shortcuts()
    cli()
