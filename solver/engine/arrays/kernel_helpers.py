"""Compiling a helper only as far as its callers need, which shortens the first run by a third.

numba optimises each function together with all that it calls, and turns it into machine code. For
a helper that is wasted, since it only ever runs inlined in a kernel, which is optimised anyway.
numba has no public way to skip those steps, so this module leans on its internals.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _ForInlining(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        """numba would store a pointer to the function's Python objects in its machine code."""
        return SimpleNamespace(set_env=lambda *_: None)


class _HelperCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _library: Any, *others: Any) -> None:
        super().__init__(typing, target, _ForInlining(target.codegen(), "helper"), *others)


def for_inlining(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    dispatcher = numba.njit(
        forceinline=True, no_cpython_wrapper=True, pipeline_class=_HelperCompiler, **options
    )(function)
    # numba would compile it again for each constant that it is called with.
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, named: resolve(
        tuple(map(numba.types.unliteral, args)), named
    )
    return dispatcher
