"""Finds every fault in a data folder without building.

The build stops on the same errors, by its own SQL, at the first stage that has one. The rules here add the
file and the row. Each is a query over views named after the inputs, which also have `_file`, `_row`, and
`_problems` for the values that could not be read.
"""

from wattshare.checking.folder import check_folder

__all__ = ["check_folder"]
