"""The backward pass's innermost step, as vector instructions on sixteen cells at a time.

Rows are too short for the compiler's own vector loops, which spend longer starting and ending than
working. Cells have single precision, which halves the memory. Each sum is rounded up, so a cell is
never below its exact value and bounds stay proven.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16
ROUNDING = 2.0**-23
"""Twice the greatest relative error of a sum in single precision."""

_INDEX, _CELLS = ir.IntType(32), ir.VectorType(ir.FloatType(), LANES)


@intrinsic
def raise_lanes(
    _typing: Any, cells: Any, _target: Any, _source: Any, _count: Any, gains: Any
) -> Any:
    """For each lane below `count`: raise `cells[target + lane]` to `cells[source + lane] + gain`.

    It reads all sixteen lanes whatever `count` is, so `cells` must go on beyond both places.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def address(argument: int, place: Any) -> Any:
            array = context.make_array(signature.args[argument])(
                context, builder, arguments[argument]
            )
            return builder.bitcast(builder.gep(array.data, [place]), _CELLS.as_pointer())

        _, target, source, count, _ = arguments
        gain = builder.load(address(4, count.type(0)), align=4)
        total = builder.fadd(builder.load(address(0, source), align=4), gain)
        # Minus infinity becomes NaN here, which is greater than nothing and so raises no cell.
        total = _rounded_up(
            builder, total, is_inexact=builder.fcmp_ordered("!=", gain, _CELLS(0.0))
        )
        old = builder.load(address(0, target), align=4)
        is_raised = builder.and_(
            builder.fcmp_ordered(">", total, old), _lanes_below(builder, count)
        )
        builder.store(builder.select(is_raised, total, old), address(0, target), align=4)

    return types.none(cells, types.intp, types.intp, types.intp, gains), emit


def _rounded_up(builder: Any, total: Any, is_inexact: Any) -> Any:
    kind, name = ir.FunctionType(_CELLS, [_CELLS]), f"llvm.fabs.v{LANES}f32"
    size = builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [total])
    share = builder.select(is_inexact, _CELLS(ROUNDING), _CELLS(0.0))
    return builder.fadd(total, builder.fmul(size, share))


def _lanes_below(builder: Any, count: Any) -> Any:
    indices = ir.VectorType(_INDEX, LANES)
    first = builder.insert_element(indices(0), builder.trunc(count, _INDEX), _INDEX(0))
    in_each_lane = builder.shuffle_vector(first, first, indices(0))
    return builder.icmp_signed("<", indices(list(range(LANES))), in_each_lane)
