"""How the series of a cluster are read. The folder remembers it, so that all days are read alike."""

from collections.abc import Collection
from dataclasses import asdict, dataclass


@dataclass(frozen=True)
class Options:
    user_label: str = "namespace"
    machine_label: str = ""
    power_source: str = "best"
    add_gpu_power: bool = False

    def flags(self, without: Collection[str]) -> str:
        """Those that are not at their default, as on the command line."""
        return " ".join(
            f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for name, value in asdict(self).items()
            if name not in without and value != getattr(Options, name)
        )
