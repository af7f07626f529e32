"""What was released keeps working. The fixtures are never edited: additions pass as they are."""

import json
from pathlib import Path

import pytest

from tests import api

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(params=["released_api.json", "76fb4b8/api.json"], ids=["e46cfcd", "76fb4b8"])
def released(request):
    return json.loads((FIXTURES / request.param).read_text())


def accepts_old_calls(old, new):
    old, new = old.split(), new.split()
    positional = [each.rstrip("=") for each in old if not each.startswith("*")]
    before, after = ({each.strip("*="): each.endswith("=") for each in side} for side in (old, new))
    return (
        [each.rstrip("=") for each in new[: len(positional)]] == positional
        and before.keys() <= after.keys()
        and all(is_optional or not before.get(name, True) for name, is_optional in after.items())
    )


@pytest.mark.parametrize("new", ["a b= *c=", "a= b= c=", "a b= d= *e= *c="])
def test_additions_pass(new):
    assert accepts_old_calls("a b= *c=", new)


@pytest.mark.parametrize("new", ["a b=", "a b *c=", "a d= b= *c=", "a *b= *c=", "a b= *c= *d"])
def test_breaks_do_not(new):
    assert not accepts_old_calls("a b= *c=", new)


def test_names_and_parameters(released):
    present = api.names()
    assert [name for name in released["names"] if name not in present] == []
    changed = {
        name: (old, present[name])
        for name, old in released["names"].items()
        if old is not None and (present[name] is None or not accepts_old_calls(old, present[name]))
    }
    assert changed == {}


def test_flags(released):
    present = api.flags()
    for command, flags in released["flags"].items():
        assert set(flags) <= set(present[command]), command


def test_page_addresses(released):
    assert set(released["addresses"]) <= set(api.addresses())
