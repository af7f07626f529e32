"""The public surface as data. Run in a release's checkout, this prints that release's fixture."""

import dataclasses
import inspect
import json
from enum import Enum
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import typer

from dashboard import launcher, navigation
from solver import cli

PACKAGES = ("solver", "solver.model", "solver.files", "solver.engine", "solver.whatif")


def names():
    """Each exported name and public member, with its parameters if it can be called."""
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            found[path] = parameters(value)
            if inspect.isclass(value):
                found |= {f"{path}.{member}": shape for member, shape in _members(value).items()}
    return found


def _members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("solver")]
    public = sorted({name for base in own for name in vars(base) if not name.startswith("_")})
    members = {name: parameters(getattr(cls, name, None)) for name in public}
    if dataclasses.is_dataclass(cls):
        members |= {field.name: None for field in dataclasses.fields(cls)}
    if issubclass(cls, Enum):
        members |= {f"{member.name}={member.value}": None for member in cls}
    return members


def parameters(value):
    """In order, as "name", with "=" after an optional one and "*" before a keyword-only one."""
    is_class = inspect.isclass(value) and not issubclass(value, Enum)
    if not (is_class or (callable(value) and inspect.isroutine(inspect.unwrap(value)))):
        return None
    try:
        signature = inspect.signature(value)
    except ValueError:  # An exception with the built-in constructor.
        return None
    return " ".join(
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        for each in signature.parameters.values()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    )


def flags():
    with patch.object(typer.Typer, "__call__", autospec=True) as run:
        cli.main([])
    crewplan = typer.main.get_command(run.call_args.args[0])
    commands = {f"crewplan {name}": command for name, command in crewplan.commands.items()}
    commands["crewplan-dashboard"] = typer.main.get_command(launcher.command)
    return {
        name: [flag for each in command.params for flag in (*each.opts, *each.secondary_opts)]
        for name, command in commands.items()
    }


def addresses():
    def address(script, *, default=False, url_path=None, **_):
        return "/" if default else f"/{url_path or Path(script).stem}"

    with patch("streamlit.Page", address):
        return [page for section in navigation.menu().values() for page in section]


if __name__ == "__main__":
    print(json.dumps({"names": names(), "flags": flags(), "addresses": addresses()}, indent=1))
