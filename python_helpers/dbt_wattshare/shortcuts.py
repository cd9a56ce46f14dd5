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
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager

from dbt_wattshare import lazy_macros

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
    _wrap(MacroFuzzEnvironment, "parse", partial(_remembered, {}))
    _wrap(MacroFuzzEnvironment, "compile", partial(_remembered, {}))
    _wrap(mashumaro.jsonschema.schema, "_default", _plain_default)
    _wrap(ManifestContext, "_build_namespace", lazy_macros.build_namespace)
    _wrap(ManifestContext, "to_dict", lazy_macros.to_dict)
    _wrap(compilation, "inject_ctes_into_sql", _into_the_opening_only)
    _wrap(EventManager, "fire_event", _unless_unheard)
    _wrap(BaseEvent, "__init__", _packed_later)
    _wrap(BaseEvent, "__getattr__", _packed_now)
    _wrap(BaseEvent, "__setattr__", _packed_now)


def _wrap(owner: object, name: str, wrapper: Function) -> None:
    if original := getattr(owner, name, None):
        setattr(owner, name, lambda *args, **kwargs: wrapper(original, *args, **kwargs))


def _remembered(
    results: dict[Hashable, Any], original: Function, jinja: object, *args: Any, **kwargs: Any
) -> Any:
    """dbt parses each macro twice, and compiles each model twice."""
    key = type(jinja), args, tuple(kwargs.items())
    if key not in results:
        results[key] = original(jinja, *args, **kwargs)
    return results[key]


def _plain_default(original: Function, kind: object, value: object, config: object) -> object:
    """dbt makes a class to spell out each default of a schema, even one that is its own spelling."""
    return value if type(value) in (type(None), bool, int, str) else original(kind, value, config)


def _into_the_opening_only(original: Function, sql: str, ctes: list[Any]) -> Any:
    """dbt parses a whole model to find its first word, before or after which the ephemeral models go."""
    opening = _OPENING.match(sql)
    end = opening.end() if opening else len(sql)
    return original(sql[:end], ctes) + sql[end:]


def _unless_unheard(
    original: Function, manager: Any, event: Any, level: Any = None, *args: Any, **kwargs: Any
) -> None:
    """dbt words and packs thousands of debug events even if no log or program takes them."""
    if (
        (level or event.level_tag()) != EventLevel.DEBUG
        or any(logger.level == EventLevel.DEBUG for logger in manager.loggers)
        or any(
            not getattr(callback, "__module__", "").startswith(("dbt.", "wattshare."))
            for callback in manager.callbacks
        )
    ):
        original(manager, event, level, *args, **kwargs)


def _packed_later(original: Function, event: Any, *args: Any, **kwargs: Any) -> None:
    if event.level_tag() == EventLevel.DEBUG:
        vars(event)["_pack"] = lambda event: original(event, *args, **kwargs)
    else:
        original(event, *args, **kwargs)


def _packed_now(original: Function, event: Any, *args: Any) -> Any:
    if pack := vars(event).pop("_pack", None):
        pack(event)
    return original(event, *args)
