"""The `wattshare` command. Each subcommand is loaded only when it is used."""

import importlib
import pkgutil

import click

from wattshare import commands


class _Commands(click.Group):
    """Offers each module of `wattshare.commands`; a trailing underscore avoids Python's keywords."""

    @staticmethod
    def _modules() -> dict[str, str]:
        return {module.name.rstrip("_"): module.name for module in pkgutil.iter_modules(commands.__path__)}

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = self._modules().get(cmd_name)
        if module is None:
            return None
        command: click.Command = importlib.import_module(f"{commands.__name__}.{module}").command
        return command


@click.group(cls=_Commands)
@click.version_option(package_name="wattshare")
def main() -> None:
    """Energy and carbon of shared computers, by team, product and customer."""
