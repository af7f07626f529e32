"""Where compiled kernels are kept. A cache that is damaged or unwritable only costs a compilation.

numba has no public way to change its cache, so this module leans on its internals.
"""

import hashlib
import os
import pickle
import re
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from solver.engine.arrays.kernel_constants import compiled_in, field_orders


def enable_cache(dispatcher: Any, function: Callable[..., Any]) -> None:
    if folder := _folder():
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            dispatcher._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = previous


def is_yet_to_be_cached(dispatcher: Any) -> bool:
    """Whether there is a cache, and no version of this kernel has ever been put in it."""
    folder = _folder()
    return folder is not None and not any(Path(folder).rglob(f"*.{dispatcher.__name__}-*.nbi"))


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        frozen = repr((compiled_in(self._py_func), field_orders(signature)))
        return *super()._index_key(signature, codegen), hashlib.sha256(frozen.encode()).hexdigest()

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _CheckedFiles:
    """Entries carry a checksum, because damaged machine code would crash the process."""

    def __init__(self, files: Any) -> None:
        self._files = files
        self.flush = files.flush

    def load(self, key: object) -> object:
        with suppress(Exception):  # Unpickling a damaged file can raise anything.
            checksum, entry = self._files.load(key)
            if checksum == hashlib.sha256(entry).digest():
                saved_key, compiled = pickle.loads(entry)
                if saved_key == key:  # A rebuilt index may point at another signature's file.
                    return compiled
        return None

    def save(self, key: object, compiled: object) -> None:
        entry = dumps((key, compiled))
        checked = hashlib.sha256(entry).digest(), entry
        try:
            self._files.save(key, checked)
        except Exception:  # Saving reads the index first.
            self.flush()
            self._files.save(key, checked)


@cache
def _folder() -> str | None:
    """A writable folder named after the kernels' source, or None to compile on every start.

    numba alone would keep a stale kernel when a helper in another file changes. Constants
    from other files are in each entry's key.
    """
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    compiled = [text for text in sources if re.search(rb"@kernel|@helper|@intrinsic|njit", text)]
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("cargo-crew-planner")
    digest = hashlib.sha256(b"".join(compiled) + numba.__version__.encode()).hexdigest()
    folder = Path(root) / f"kernels-{digest[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not by `tempfile`: where Windows denies writing, that tries two billion names.
        probe = folder / f"probe-{secrets.token_hex(4)}"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return None
    return str(folder)
