"""dbt binds each of its 700 macros to every node, twice. Here a node gets a macro or a tool when it asks for it."""

from collections import UserDict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from dbt.clients.jinja import MacroGenerator
from dbt.context.macros import MacroNamespace
from dbt.contracts.graph.nodes import Macro

# These are slow to make, the same whenever a node asks, and change nothing when they are made.
_TOOLS = {"exceptions", "flags", "invocation_args_dict", "modules", "validation"}


class Later:
    def __init__(self, make: Callable[[], Any]) -> None:
        self._make = make

    @cached_property
    def value(self) -> Any:
        return self._make()


class MadeOnUse(UserDict[str, Any]):
    """The context of a description, which most descriptions never read."""

    def __init__(self, make: Callable[..., dict[str, Any]], *args: Any) -> None:
        self._make = partial(make, *args)

    @cached_property
    def data(self) -> dict[str, Any]:  # type: ignore[override]
        return self._make()


class BoundOnUse(dict[str, Any]):
    """Holds macros as the manifest has them, and gives them out as functions."""

    def __init__(self, bind: Callable[[Macro], MacroGenerator], members: Mapping[str, Any]) -> None:
        super().__init__(members)
        self._bind = bind

    def __getitem__(self, name: str) -> Any:
        member = super().__getitem__(name)
        if type(member) is Macro:
            member = self[name] = self._bind(member)
        elif type(member) is Later:
            member = self[name] = member.value
        return member

    def __iter__(self) -> Iterator[str]:
        """With this, `dict(...)` and `update` go through `__getitem__`."""
        return super().__iter__()

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    def copy(self) -> dict[str, Any]:
        return dict(self)

    def items(self) -> Any:
        return dict(self).items()

    def values(self) -> Any:
        return dict(self).values()


def build_namespace(_: object, context: Any) -> MacroNamespace:
    """In place of `ManifestContext._build_namespace`."""
    builder, packages = context._get_namespace_builder(), context.manifest.get_macros_by_package()
    node, stack = builder.node, builder.thread_ctx

    def bind(macro: Macro) -> MacroGenerator:
        return MacroGenerator(macro, members, node, stack)

    members = context._ctx = BoundOnUse(bind, context._ctx)
    internal: dict[str, Macro] = {}
    for name in reversed(builder.internal_package_names_order):
        internal |= packages.get(name, {})
    others: dict[str, Any] = {
        name: macros for name, macros in packages.items() if name not in builder.internal_package_names
    }
    root = others.get(builder.root_package, {}) if builder.root_package != builder.search_package else {}
    return MacroNamespace(
        global_namespace=BoundOnUse(bind, root),
        local_namespace=BoundOnUse(bind, others.get(builder.search_package, {})),
        global_project_namespace=BoundOnUse(bind, internal),
        packages={name: BoundOnUse(bind, macros) for name, macros in others.items()},
    )


def to_dict(original: Callable[[Any], Any], context: Any) -> Any:
    """In place of `ManifestContext.to_dict`."""
    if type(context.namespace) is not MacroNamespace:
        return original(context)
    members = context._ctx
    builtins = {name: _builtin(name, member, context) for name, member in context._context_members_.items()}
    members.update(builtins, context=members, builtins=BoundOnUse(members._bind, builtins))
    places: list[Any] = list(context.namespace._search_order())
    for names in reversed(places):
        members.update(dict.items(names))
    return members


def _builtin(name: str, member: Any, context: object) -> Any:
    if not hasattr(member, "__get__"):
        return member
    return Later(partial(member.__get__, context)) if name in _TOOLS else member.__get__(context)
