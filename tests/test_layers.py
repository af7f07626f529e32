"""No import runs upward, not even one inside a function."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

# Each package's parts, lowest first. A part may import itself and those before it.
LAYERS = {
    "": "solver dashboard",
    "solver": "model engine files whatif cli",
    "solver.engine": "parameters arrays pricing master state generation integer proof goals "
    "published precompiling compiling queries",
    "solver.whatif": "leeway plans quotes sweeps uncovered scenarios",
    "dashboard": "server display figures state actions navigation parts views",
}


def imports(path):
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            module = node.module.split(".") if node.module else ()
            yield from ((*base, *module, alias.name) for alias in node.names)


@pytest.mark.parametrize("package", LAYERS)
def test_no_import_runs_upward(package):
    prefix, order = tuple(package.split(".")) if package else (), LAYERS[package].split()
    folder, depth = ROOT.joinpath(*prefix), len(prefix)
    if package:
        assert {path.parent.name for path in folder.glob("*/*.py")} <= set(order)

    def rank(module):
        """Loose entry modules, and the names that the package exports, are above every part."""
        part = module[depth] if len(module) > depth else None
        return order.index(part) if part in order else len(order)

    def is_inside(module):
        return module[:depth] == prefix and module[0] in ("solver", "dashboard")

    files = [path for top in ("solver", "dashboard") for path in (ROOT / top).rglob("*.py")]
    modules = {path: path.relative_to(ROOT).with_suffix("").parts for path in files}
    edges = [
        (module, imported)
        for path, module in modules.items()
        if is_inside(module)
        for imported in imports(path)
        if is_inside(imported)
    ]
    assert edges
    assert [f"{'.'.join(a)} imports {'.'.join(b)}" for a, b in edges if rank(b) > rank(a)] == []
