"""The docs point at things that exist, and every exported name has a docstring."""

import ast
import inspect
import re
from functools import cache
from importlib import import_module
from importlib.util import resolve_name
from itertools import pairwise
from pathlib import Path

import pytest

from tests.api import PACKAGES

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("sample_data/*.md")])


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def leads_somewhere(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page))
    assert [link for link in links if not leads_somewhere(link, page)] == []


def test_the_readme_links_to_every_page():
    readme = prose(ROOT / "README.md")
    pages = [page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"]({page})" not in readme] == []


def test_the_paths_in_contributing_exist():
    folders = r"\.ci|benchmarks|dashboard|docs|solver|tests"
    paths = re.findall(rf"[` ]((?:{folders})/[\w./]*)", prose(ROOT / "CONTRIBUTING.md"))
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_pages_that_the_source_names_exist():
    mentions = [
        (source, link)
        for folder in ("benchmarks", "dashboard", "solver")
        for source in (ROOT / folder).rglob("*.py")
        for link in re.findall(r"docs/[\w/-]+\.md(?:#[\w-]+)?", source.read_text(encoding="utf-8"))
    ]
    assert mentions
    assert [each for each in mentions if not leads_somewhere(each[1], ROOT / "README.md")] == []


@cache
def syntax_of(module):
    return ast.parse(inspect.getsource(module))


def written_docstring(module, name):
    """Read from the source, which has no inherited docstring, nor one that a dataclass made up.

    A constant's docstring is the string on the line after it.
    """
    tree = syntax_of(module)
    for node, following in pairwise([*tree.body, None]):
        match node:
            case ast.FunctionDef() | ast.ClassDef() if node.name == name:
                return ast.get_docstring(node)
            case ast.Assign(targets=[ast.Name(id=found)]) | ast.AnnAssign(ast.Name(id=found)):
                if found == name:
                    return ast.get_docstring(ast.Module([following], []))
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                if name == (alias.asname or alias.name):
                    origin = resolve_name("." * node.level + node.module, module.__package__)
                    return written_docstring(import_module(origin), alias.name)
    return None


@pytest.mark.parametrize("package", PACKAGES)
def test_every_exported_name_has_its_own_docstring(package):
    module = import_module(package)
    assert [name for name in module.__all__ if not written_docstring(module, name)] == []
