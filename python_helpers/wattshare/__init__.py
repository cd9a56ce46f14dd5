"""Reads files into the wattshare dbt project, and shows what its marts hold."""
