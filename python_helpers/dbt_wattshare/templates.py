"""dbt parses a macro or model up to four times, compiles a model twice, and loads a macro anew for every call."""

import copy
import re
from collections import ChainMap
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from dbt_common.clients.jinja import create_undefined
from dbt_common.exceptions import MacroReturn
from jinja2.nodes import Node

Function = Callable[..., Any]
_PLAIN = re.compile(r"[^{}\r\n]*")
_results: dict[Hashable, Any] = {}


class Names(ChainMap[str, Any]):
    """A template's names, most of which are in the first map."""

    def __contains__(self, name: object) -> bool:
        return name in self.maps[0] or super().__contains__(name)


def remembered(original: Function, jinja: object, *args: Any, **kwargs: Any) -> Any:
    key = original, type(jinja), args, tuple(kwargs.items())
    if key not in _results:
        _results[key] = original(jinja, *args, **kwargs)
    return _results[key]


def copied_environment(
    original: Function, node: Any = None, capture_macros: bool = False, native: bool = False
) -> Any:
    """dbt sets up Jinja for each template. They differ only in what an undefined name gives."""
    if (original, native) not in _results:
        _results[original, native] = original(native=native)
    jinja = copy.copy(_results[original, native])
    if capture_macros:
        jinja.undefined = create_undefined(node)
    return jinja


def attached(_: Function, template: Node, jinja: Any) -> Node:
    for node in [template, *_nodes_below(template)]:
        node.environment = jinja
    return template


def found(_: Function, template: Node, kind: type[Node]) -> Iterator[Node]:
    return iter([node for node in _nodes_below(template) if isinstance(node, kind)])


def _nodes_below(template: Any) -> Any:
    """Jinja and dbt walk a parsed template five times."""
    if not hasattr(template, "nodes_below"):
        nodes, waiting = [], [template]
        while waiting:
            item = waiting.pop()
            if isinstance(item, list):
                waiting += reversed(item)
            elif isinstance(item, Node):
                nodes.append(item)
                waiting += [getattr(item, name, None) for name in reversed(item.fields)]
        template.nodes_below = nodes[1:]
    return template.nodes_below


def unoptimized(original: Function, jinja: Any, *args: Any, **kwargs: Any) -> Any:
    """Jinja's search for constants costs more than it saves, and would change the trees that are remembered."""
    jinja.optimized = False
    return original(jinja, *args, **kwargs)


def loaded_once(original: Function, macro: Any) -> Any:
    """A loaded macro looks its names up when it is called, so it sees what the node's context has by then."""
    if vars(macro).get("_loaded_for") is not macro.context:
        macro._loaded, macro._loaded_for = original(macro), macro.context
    return macro._loaded


def called_directly(original: Function, macro: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Only an outermost call is a node's dependency, and only one that fails needs dbt's handler."""
    if not (macro.stack and macro.stack.call_stack):
        return original(macro, *args, **kwargs)
    loaded = macro.get_macro()
    macro.stack.call_stack.append(macro.macro.unique_id)
    try:
        return loaded(*args, **kwargs)
    except MacroReturn as returned:
        return returned.value
    except Exception:
        with macro.exception_handler():
            raise
    finally:
        macro.stack.call_stack.pop()


def unless_plain(original: Function, text: str, *args: Any, **kwargs: Any) -> Any:
    """dbt compiles each value in a YAML file, even one line that has no Jinja."""
    return text if _PLAIN.fullmatch(text) else original(text, *args, **kwargs)
