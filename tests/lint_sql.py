"""sqlfluff, with the same arguments. Python would spend a third of its time looking for garbage in the parse trees."""

import gc

# Its worker processes import this file too.
gc.set_threshold(2_000_000, 2, 2)

if __name__ == "__main__":
    from sqlfluff.cli.commands import cli

    from dbt_wattshare.shortcuts import take_shortcuts

    take_shortcuts()
    cli()
