"""dbt parses a macro or model up to four times, compiles a model twice, and loads a macro anew for every call."""

import re
from collections.abc import Callable, Hashable
from typing import Any

Function = Callable[..., Any]
_PLAIN = re.compile(r"[^{}\r\n]*")
_results: dict[Hashable, Any] = {}


def remembered(original: Function, jinja: object, *args: Any, **kwargs: Any) -> Any:
    key = original, type(jinja), args, tuple(kwargs.items())
    if key not in _results:
        _results[key] = original(jinja, *args, **kwargs)
    return _results[key]


def unoptimized(original: Function, jinja: Any, *args: Any, **kwargs: Any) -> Any:
    """Jinja's search for constants costs more than it saves, and would change the trees that are remembered."""
    jinja.optimized = False
    return original(jinja, *args, **kwargs)


def loaded_once(original: Function, macro: Any) -> Any:
    """A loaded macro looks its names up when it is called, so it sees what the node's context has by then."""
    if vars(macro).get("_loaded_for") is not macro.context:
        macro._loaded, macro._loaded_for = original(macro), macro.context
    return macro._loaded


def unless_plain(original: Function, text: str, *args: Any, **kwargs: Any) -> Any:
    """dbt compiles each value in a YAML file, even one line that has no Jinja."""
    return text if _PLAIN.fullmatch(text) else original(text, *args, **kwargs)
