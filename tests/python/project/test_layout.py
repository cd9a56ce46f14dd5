"""Data flows one way through the folders."""

from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from dbt_build import dbt

pytestmark = pytest.mark.xdist_group("settings")


@pytest.mark.parametrize("settings", [{}, {"net_cost_method": "exact"}])
def test_no_folders_read_each_other_and_none_reads_the_marts(settings, tmp_path):
    nodes = dbt("list", "", tmp_path / "db.duckdb", settings).manifest.nodes
    folders = {key: node.fqn[1] for key, node in nodes.items() if node.resource_type == "model"}
    reads = defaultdict(set)
    for key, folder in folders.items():
        reads[folder] |= {folders[parent] for parent in nodes[key].depends_on_nodes if parent in folders} - {
            folder
        }

    order = list(TopologicalSorter(reads).static_order())

    assert (order[0], order[-1]) == ("staging", "marts")
