"""Reads built marts in the oracle's shape, and compares them."""

from oracle import GRAINS, differences


def keyed_marts(built):
    marts = {}
    for mart, grain in GRAINS.items():
        rows = built.rows(mart)
        marts[mart] = {tuple(row[column] for column in grain): row for row in rows}
        assert len(marts[mart]) == len(rows), f"{mart} repeats a key"
    return marts


def assert_marts(built, expected):
    found = differences(keyed_marts(built), expected)
    assert not found, "\n".join([f"{len(found)} figures differ:", *found[:10]])
