"""For each node, dbt works out the same config again, checks what it has just made, and compiles descriptions."""

import copy
import re
from collections.abc import Callable
from typing import Any

Function = Callable[..., Any]
_DOC = re.compile(r"\{\{ doc\('(\w+)', '(\w+)'\) \}\}")


def configured_once(original: Function, generator: Any, *, fqn: list[str], **given: Any) -> Any:
    """Most nodes have one of a few configs."""
    root = generator._active_project
    projects = root, generator.get_node_project(given["project_name"])
    levels = [list(generator._project_configs(project, fqn, given["resource_type"])) for project in projects]
    configs = vars(root).setdefault("_wattshare_configs", {})
    if (key := repr((levels, given))) not in configs:
        configs[key] = original(generator, fqn=fqn, **given)
    return copy.deepcopy(configs[key])


def as_made(original: Function, parser: object, node: object, validate: bool = True) -> Any:
    """At this point a node has only its file's name and text, and a config that is validated by itself."""
    return original(parser, node, validate=False)


def plain_default(original: Function, kind: object, value: object, config: object) -> object:
    """dbt makes a class to spell out each default of a schema, even one that is its own spelling."""
    return value if type(value) in (type(None), bool, int, str) else original(kind, value, config)


def doc_looked_up(original: Function, text: object, context: Any, *args: Any, **kwargs: Any) -> Any:
    doc = isinstance(text, str) and _DOC.fullmatch(text)
    return context["doc"](*doc.groups()) if doc else original(text, context, *args, **kwargs)


class _ByAttributes(type):
    def __instancecheck__(cls, node: object) -> bool:
        return all(hasattr(node, name) for name in ("fqn", "resource_type", "package_name"))


class HasFqn(metaclass=_ByAttributes):
    """The same test as dbt's protocol, which takes a hundred times as long."""
