"""How numba compiles the inner loops: kernels, which Python calls, and the helpers they inline."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numpy.typing import NDArray

from solver.engine.arrays.kernel_cache import enable_cache
from solver.engine.arrays.kernel_helpers import for_inlining

Array = NDArray[Any]
Record = Any
"""One element of a structured array. Kernels read and write its fields in place."""

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never allocate, so they can do without reference counts, which otherwise dominate
# any loop that passes arrays to a helper.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL and must not allocate."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    enable_cache(dispatcher, function)
    return dispatcher


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return for_inlining(function, _OPTIONS)
