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
from functools import cache
from typing import Any

import mashumaro.jsonschema.schema
import parsedatetime
from dbt import compilation
from dbt.adapters.base.impl import BaseAdapter
from dbt.artifacts.schemas import base as artifacts
from dbt.clients import jinja_static
from dbt.clients.jinja import MacroGenerator
from dbt.config import renderer
from dbt.context import providers
from dbt.context.context_config import ContextConfigGenerator
from dbt.context.manifest import ManifestContext
from dbt.parser import manifest
from dbt.parser.analysis import AnalysisParser
from dbt.parser.hooks import HookParser
from dbt.parser.models import ModelParser
from dbt.parser.seeds import SeedParser
from dbt.parser.singular_test import SingularTestParser
from dbt.task.base import BaseRunner
from dbt.version import __version__
from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients import agate_helper, jinja
from dbt_common.clients.jinja import (
    BaseMacroGenerator,
    MacroFuzzEnvironment,
    MacroFuzzTemplate,
    NativeSandboxTemplate,
)
from dbt_common.clients.system import write_file
from dbt_common.events.base_types import BaseEvent
from dbt_common.events.event_manager import EventManager
from dbt_common.utils.encoding import JSONEncoder
from jinja2.nodes import Template

from dbt_wattshare import lazy_contexts, parsing, quiet_events, templates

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
    providers.IsFQNResource = parsing.HasFqn  # type: ignore
    agate_helper.empty_table = cache(agate_helper.empty_table)
    jinja.ChainMap = templates.Names  # type: ignore
    _wrap(MacroFuzzEnvironment, "_parse", templates.remembered)
    _wrap(MacroFuzzEnvironment, "_generate", templates.unoptimized)
    _wrap(MacroFuzzEnvironment, "compile", templates.remembered)
    _wrap(BaseMacroGenerator, "get_macro", templates.loaded_once)
    _wrap(MacroGenerator, "__call__", templates.called_directly)
    _wrap(jinja, "get_environment", templates.copied_environment)
    _wrap(jinja_static, "get_environment", templates.copied_environment)
    _wrap(Template, "set_environment", templates.attached)
    _wrap(Template, "find_all", templates.found)
    _wrap(BaseAdapter, "get_relation", _if_cached)
    _wrap(renderer, "get_rendered", templates.unless_plain)
    # Otherwise each argument of a test copies the whole context.
    NativeSandboxTemplate.new_context = MacroFuzzTemplate.new_context  # type: ignore[assignment, method-assign]
    _wrap(artifacts, "write_json", _in_one_piece)
    _wrap(ContextConfigGenerator, "calculate_node_config_dict", parsing.configured_once)
    _wrap(mashumaro.jsonschema.schema, "_default", parsing.plain_default)
    _wrap(manifest, "get_rendered", parsing.doc_looked_up)
    for parser in (AnalysisParser, HookParser, ModelParser, SeedParser, SingularTestParser):
        _wrap(parser, "parse_from_dict", parsing.as_made)
    _wrap(ManifestContext, "_build_namespace", lazy_contexts.build_namespace)
    _wrap(ManifestContext, "to_dict", lazy_contexts.to_dict)
    _wrap(manifest, "generate_runtime_docs_context", lazy_contexts.MadeOnUse)
    _wrap(BehaviorFlagRendered, "_default_source", _calling_module)
    _wrap(compilation, "inject_ctes_into_sql", _into_the_opening_only)
    _wrap(EventManager, "fire_event", quiet_events.unless_unheard)
    _wrap(BaseEvent, "__init__", quiet_events.packed_later)
    _wrap(BaseEvent, "__getattr__", quiet_events.packed_now)
    _wrap(BaseEvent, "__setattr__", quiet_events.packed_now)
    _with_room.__code__ = _with_room.__code__.replace(co_stacksize=2**15)
    _wrap(manifest.ManifestLoader, "load", _with_room)
    _wrap(BaseRunner, "run_with_hooks", _with_room)


def _wrap(owner: object, name: str, wrapper: Function) -> None:
    if original := getattr(owner, name, None):
        setattr(owner, name, lambda *args, **kwargs: wrapper(original, *args, **kwargs))


def _with_room(original: Function, *args: Any) -> Any:
    """Python asks the system for memory each time that its stack grows by 16 kB, as Jinja's does all the time. A
    function with a large frame makes it take room for many more at once."""
    return original(*args)


def _if_cached(original: Function, adapter: Any, database: str, schema: str, identifier: str) -> Any:
    """dbt compares a name with each table's, part by part. Most that it looks for are not there."""
    if database and schema and identifier and identifier.isidentifier():
        with adapter.cache.lock:
            key = database.lower(), schema.lower(), identifier.lower()
            if (database, schema) in adapter.cache and key not in adapter.cache.relations:
                return None
    return original(adapter, database, schema, identifier)


def _into_the_opening_only(original: Function, sql: str, ctes: list[Any]) -> Any:
    """dbt parses a whole model to find its first word, before or after which the ephemeral models go."""
    opening = _OPENING.match(sql)
    end = opening.end() if opening else len(sql)
    return original(sql[:end], ctes) + sql[end:]


def _in_one_piece(_: Function, path: str, data: object) -> bool:
    """Python's quick encoder of JSON does not write to files."""
    return bool(write_file(path, json.dumps(data, cls=JSONEncoder)))


def _calling_module(_: Function, flag: object) -> str:
    """dbt finds its caller's name by looking up the file of every module that is loaded."""
    names = (frame.f_globals["__name__"] for frame, _ in traceback.walk_stack(None))
    return str(next(name for name in names if name not in (__name__, type(flag).__module__)))
