"""Keeps dbt 1.11 from doing the same work again and again. None of this changes what dbt gives.

Each shortcut wraps one function of dbt's, and only in a process that runs this project. WATTSHARE_PLAIN_DBT=1 leaves
them all out; a test holds the compiled project equal either way, and the benchmark times both.
"""

import atexit
import gc
import json
import os
import re
import traceback
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import mashumaro.jsonschema.schema
import parsedatetime
from dbt import compilation
from dbt.artifacts.schemas import base as artifacts
from dbt.config import renderer
from dbt.context import providers
from dbt.context.manifest import ManifestContext
from dbt.parser import manifest
from dbt.version import __version__
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import (
    BaseMacroGenerator,
    MacroFuzzEnvironment,
    MacroFuzzTemplate,
    NativeSandboxTemplate,
)
from dbt_common.clients.system import write_file
from dbt_common.contracts.config.base import BaseConfig
from dbt_common.events.base_types import BaseEvent
from dbt_common.events.event_manager import EventManager
from dbt_common.utils.encoding import JSONEncoder

from dbt_wattshare import lazy_contexts, quiet_events, templates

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
    providers.IsFQNResource = _HasFqn  # type: ignore
    agate_helper.empty_table = cache(agate_helper.empty_table)
    _wrap(MacroFuzzEnvironment, "_parse", templates.remembered)
    _wrap(MacroFuzzEnvironment, "_generate", templates.unoptimized)
    _wrap(MacroFuzzEnvironment, "compile", templates.remembered)
    _wrap(BaseMacroGenerator, "get_macro", templates.loaded_once)
    _wrap(renderer, "get_rendered", templates.unless_plain)
    # Otherwise each argument of a test copies the whole context.
    NativeSandboxTemplate.new_context = MacroFuzzTemplate.new_context  # type: ignore[assignment, method-assign]
    _wrap(artifacts, "write_json", _in_one_piece)
    _wrap(BaseConfig, "finalize_and_validate", partial(_validated_once, set()))
    _wrap(mashumaro.jsonschema.schema, "_default", _plain_default)
    _wrap(ManifestContext, "_build_namespace", lazy_contexts.build_namespace)
    _wrap(ManifestContext, "to_dict", lazy_contexts.to_dict)
    _wrap(manifest, "generate_runtime_docs_context", lazy_contexts.MadeOnUse)
    _wrap(BehaviorFlagRendered, "_default_source", _calling_module)
    _wrap(compilation, "inject_ctes_into_sql", _into_the_opening_only)
    _wrap(EventManager, "fire_event", quiet_events.unless_unheard)
    _wrap(BaseEvent, "__init__", quiet_events.packed_later)
    _wrap(BaseEvent, "__getattr__", quiet_events.packed_now)
    _wrap(BaseEvent, "__setattr__", quiet_events.packed_now)


def _wrap(owner: object, name: str, wrapper: Function) -> None:
    if original := getattr(owner, name, None):
        setattr(owner, name, lambda *args, **kwargs: wrapper(original, *args, **kwargs))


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


def _in_one_piece(_: Function, path: str, data: object) -> bool:
    """Python's quick encoder of JSON does not write to files."""
    return bool(write_file(path, json.dumps(data, cls=JSONEncoder)))


class _ByAttributes(type):
    def __instancecheck__(cls, node: object) -> bool:
        return all(hasattr(node, name) for name in ("fqn", "resource_type", "package_name"))


class _HasFqn(metaclass=_ByAttributes):
    """The same test as dbt's protocol, which takes a hundred times as long."""


def _calling_module(_: Function, flag: object) -> str:
    """dbt finds its caller's name by looking up the file of every module that is loaded."""
    names = (frame.f_globals["__name__"] for frame, _ in traceback.walk_stack(None))
    return str(next(name for name in names if name not in (__name__, type(flag).__module__)))
