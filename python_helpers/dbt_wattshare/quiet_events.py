"""dbt words and packs thousands of debug events, even if no log or program takes them. Here it waits to be asked."""

from collections.abc import Callable
from typing import Any

from dbt_common.events.base_types import EventLevel


def unless_unheard(
    original: Callable[..., Any], manager: Any, event: Any, level: Any = None, *args: Any, **kwargs: Any
) -> None:
    if (
        (level or event.level_tag()) != EventLevel.DEBUG
        or any(logger.level == EventLevel.DEBUG for logger in manager.loggers)
        or any(
            not getattr(callback, "__module__", "").startswith(("dbt.", "wattshare."))
            for callback in manager.callbacks
        )
    ):
        original(manager, event, level, *args, **kwargs)


def packed_later(original: Callable[..., Any], event: Any, *args: Any, **kwargs: Any) -> None:
    if event.level_tag() == EventLevel.DEBUG:
        vars(event)["_pack"] = lambda event: original(event, *args, **kwargs)
    else:
        original(event, *args, **kwargs)


def packed_now(original: Callable[..., Any], event: Any, *args: Any) -> Any:
    if pack := vars(event).pop("_pack", None):
        pack(event)
    return original(event, *args)
