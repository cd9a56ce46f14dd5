"""A second, plain implementation of the method, from which tests take their expected values.

It shares no logic with the SQL models and is written to be read, not to be fast.
"""

from oracle.compare import differences, read_marts
from oracle.files import Fleet, read_fleet, write_fleet
from oracle.generator import random_fleet
from oracle.marts import GRAINS, expected_marts

__all__ = [
    "GRAINS",
    "Fleet",
    "differences",
    "expected_marts",
    "random_fleet",
    "read_fleet",
    "read_marts",
    "write_fleet",
]
