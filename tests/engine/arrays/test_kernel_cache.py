import os
import subprocess
import sys
from typing import NamedTuple

import numba
import numpy as np
import pytest

from solver.engine import compile_kernels, compiling, precompiling
from solver.engine.arrays import kernel_cache
from solver.engine.arrays.kernel import helper, kernel
from solver.engine.arrays.kernel_constants import compiled_in, field_orders
from tests.folders import deny_writing_as_windows_does


def double(number):
    return 2 * number


def is_loaded_from_cache():
    compiled = kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_folder", lambda: str(tmp_path))
    assert not is_loaded_from_cache()
    return tmp_path


DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "garbage": lambda content: b"not a cache file",
    "zeroed within": lambda content: content[:200] + bytes(len(content[200:400])) + content[400:],
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_mended(folder, suffix, damage):
    [path] = folder.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert not is_loaded_from_cache()
    assert is_loaded_from_cache()


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_file_that_cannot_be_read_or_replaced_is_done_without(folder, suffix):
    [path] = folder.rglob(f"*.{suffix}")
    path.unlink()
    path.mkdir()
    assert not is_loaded_from_cache()


MARGIN, STEPS, TABLE = 1, (10,), np.array([100])


@helper
def margins():
    return MARGIN + STEPS[0] + TABLE[0]


def padded(number):
    return number + margins()


@pytest.mark.parametrize(
    ("name", "value"), [("MARGIN", 2), ("STEPS", (11,)), ("TABLE", np.array([101]))]
)
def test_a_changed_constant_is_compiled_in_afresh(folder, monkeypatch, name, value):
    assert kernel(padded)(0) == 111
    monkeypatch.setitem(globals(), name, value)
    monkeypatch.setitem(globals(), "margins", helper(margins.py_func))
    assert kernel(padded)(0) == 112


def test_every_value_that_the_kernels_read_is_watched():
    """`compiled_in` raises if a kernel begins to read a kind of value that it cannot describe."""
    modules = [module for name, module in sys.modules.items() if name.startswith("solver.engine")]
    jitted = {v for m in modules for v in vars(m).values() if numba.extending.is_jitted(v)}
    watched = [item for each in jitted for item in compiled_in(each.py_func).items()]
    assert {text for name, text in watched if name.endswith(": TOLERANCE")} == {"1e-06"}
    assert not [text for _, text in watched if " at 0x" in text]


def test_a_value_that_cannot_be_watched_is_refused(monkeypatch):
    monkeypatch.setitem(globals(), "MARGIN", object())
    with pytest.raises(TypeError, match="cannot tell when"):
        compiled_in(padded)


def test_the_order_of_an_arguments_fields_is_watched():
    class Span(NamedTuple):
        start: int
        end: int

    assert "('start', 'end')" in str(field_orders([numba.typeof((0.5, Span(1, 2)))]))


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert kernel_cache._folder.__wrapped__()
    tries = deny_writing_as_windows_does(monkeypatch, tmp_path)
    assert kernel_cache._folder.__wrapped__() is None
    assert len(tries) == 1


def test_a_failed_compilation_is_tried_again(monkeypatch):
    faults = [MemoryError()]

    def fail_once(*_):
        if faults:
            raise faults.pop()

    monkeypatch.setattr(compiling, "_compilations", {})
    monkeypatch.setattr(compiling, "_compile", fail_once)
    assert isinstance(compile_kernels().exception(), MemoryError)
    second = compile_kernels()
    assert second.exception() is None
    assert compile_kernels() is second


def test_only_a_kernel_that_the_cache_lacks_is_yet_to_be_cached(folder):
    assert not kernel_cache.is_yet_to_be_cached(kernel(double))
    assert kernel_cache.is_yet_to_be_cached(kernel(padded))


FIRST_RUN = """
from solver.engine import compile_kernels, precompiling
precompiling.usable_cores = lambda: 2
compile_kernels().result()
for each in (precompiling.fill_table, precompiling.search_from):
    print(len(each.stats.cache_hits), len(each.stats.cache_misses))
"""


@pytest.mark.slow
def test_a_first_run_loads_the_large_kernels_that_other_processes_compiled(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", FIRST_RUN], env=environment, capture_output=True)
    assert done.stdout.split() == [b"1", b"0"] * 2, done.stderr


def test_where_no_process_can_start_the_caller_goes_on(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no such python"))
    monkeypatch.setattr(precompiling, "usable_cores", lambda: 2)
    asked = []
    monkeypatch.setattr(precompiling, "is_yet_to_be_cached", lambda each: not asked.append(each))
    with precompiling.large_kernels_compiling():
        assert len(asked) == 2
