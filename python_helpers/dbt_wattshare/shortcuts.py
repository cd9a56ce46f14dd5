"""Keeps dbt 1.11 from doing the same work again and again. None of this changes what dbt gives.

Each shortcut wraps one function of dbt's, and only in a process that runs this project. WATTSHARE_PLAIN_DBT=1 leaves
them all out; a test holds the compiled project equal either way, and the benchmark times both.
"""

import atexit
import gc
import os
import re
from collections.abc import Callable, Hashable
from functools import cache, partial
from typing import Any

import mashumaro.jsonschema.schema
import parsedatetime
from dbt import compilation
from dbt.context.manifest import ManifestContext
from dbt.version import __version__
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.contracts.config.base import BaseConfig
from dbt_common.events.base_types import BaseEvent
from dbt_common.events.event_manager import EventManager

from dbt_wattshare import lazy_contexts, quiet_events

Function = Callable[..., Any]
_OPENING = re.compile(r"(\s+|--.*\n)*(with\s+(?!recursive)\w+|select)\s", re.IGNORECASE)


@cache
def take_shortcuts() -> None:
    if os.environ.get("WATTSHARE_PLAIN_DBT") or not __version__.startswith("1.11."):
        return
    # dbt makes very many small objects. At Python's default threshold, looking for garbage
    # among them takes much of its time. A process that builds again and again still collects.
    gc.freeze()
    gc.set_threshold(2_000_000, 2, 2)
    atexit.register(gc.freeze)

    # The result of every statement gets parsers of dates, each with its own copy of these tables.
    parsedatetime.Constants = cache(parsedatetime.Constants)
    _wrap(MacroFuzzEnvironment, "_parse", partial(_remembered, {}))
    _wrap(MacroFuzzEnvironment, "_generate", _unoptimized)
    _wrap(MacroFuzzEnvironment, "compile", partial(_remembered, {}))
    _wrap(BaseConfig, "finalize_and_validate", partial(_validated_once, set()))
    _wrap(mashumaro.jsonschema.schema, "_default", _plain_default)
    _wrap(ManifestContext, "_build_namespace", lazy_contexts.build_namespace)
    _wrap(ManifestContext, "to_dict", lazy_contexts.to_dict)
    _wrap(compilation, "inject_ctes_into_sql", _into_the_opening_only)
    _wrap(EventManager, "fire_event", quiet_events.unless_unheard)
    _wrap(BaseEvent, "__init__", quiet_events.packed_later)
    _wrap(BaseEvent, "__getattr__", quiet_events.packed_now)
    _wrap(BaseEvent, "__setattr__", quiet_events.packed_now)


def _wrap(owner: object, name: str, wrapper: Function) -> None:
    if original := getattr(owner, name, None):
        setattr(owner, name, lambda *args, **kwargs: wrapper(original, *args, **kwargs))


def _remembered(
    results: dict[Hashable, Any], original: Function, jinja: object, *args: Any, **kwargs: Any
) -> Any:
    """dbt parses each macro and model up to four times, and compiles each model twice."""
    key = type(jinja), args, tuple(kwargs.items())
    if key not in results:
        results[key] = original(jinja, *args, **kwargs)
    return results[key]


def _unoptimized(original: Function, jinja: Any, *args: Any, **kwargs: Any) -> Any:
    """Jinja's search for constants costs more than it saves, and would change the trees that are remembered."""
    jinja.optimized = False
    return original(jinja, *args, **kwargs)


def _validated_once(valid: set[str], original: Function, config: BaseConfig) -> Any:
    """Most nodes have one of a few configs."""
    given = config.to_dict(omit_none=False)
    if (key := repr((type(config), given))) in valid:
        return config.from_dict(given)
    finished = original(config)
    valid.add(key)
    return finished


def _plain_default(original: Function, kind: object, value: object, config: object) -> object:
    """dbt makes a class to spell out each default of a schema, even one that is its own spelling."""
    return value if type(value) in (type(None), bool, int, str) else original(kind, value, config)


def _into_the_opening_only(original: Function, sql: str, ctes: list[Any]) -> Any:
    """dbt parses a whole model to find its first word, before or after which the ephemeral models go."""
    opening = _OPENING.match(sql)
    end = opening.end() if opening else len(sql)
    return original(sql[:end], ctes) + sql[end:]
