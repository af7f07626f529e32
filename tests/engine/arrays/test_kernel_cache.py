import pytest

from solver.engine import compile_kernels, compiling
from solver.engine.arrays import kernel_cache
from solver.engine.arrays.kernel import kernel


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
