"""The vector instructions of `vector`, as LLVM code."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# The bytes of a vector.
BLOCK = 64
_I64 = ir.IntType(64)


class _Lanes:
    """Emits LLVM code for vectors of one lane width."""

    def __init__(self, builder: Any, bits: int) -> None:
        self.builder = builder
        self.count = 8 * BLOCK // bits
        self.type = ir.VectorType(ir.IntType(bits), self.count)
        self.suffix = f"v{self.count}i{bits}"

    def at(self, address: Any, block: Any) -> Any:
        start = self.builder.inttoptr(address, self.type.as_pointer())
        return self.builder.gep(start, [block])

    def call(self, name: str, result: Any, *arguments: Any) -> Any:
        signature = ir.FunctionType(result, [self.type] * len(arguments))
        name = f"llvm.{name}.{self.suffix}"
        function = cgutils.get_or_insert_function(self.builder.module, signature, name)
        return self.builder.call(function, arguments)


def _over_blocks(bits: int, operation: Callable[..., Any], *, store: bool = False) -> Any:
    """A function of (blocks, a, b, c), with a, b and c addresses.

    It adds up `operation(a, b, c)` over all lanes or, with `store`, writes `operation(b, c)` to a.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = _Lanes(builder, bits)
        total = cgutils.alloca_once_value(builder, ir.Constant(lanes.type, None))
        with cgutils.for_range(builder, arguments[0]) as loop:
            places = [lanes.at(address, loop.index) for address in arguments[1:]]
            value = operation(lanes, *(builder.load(place, align=8) for place in places))
            if store:
                builder.store(value, places[0], align=8)
            else:
                builder.store(builder.add(builder.load(total), value), total)
        result = lanes.call("vector.reduce.add", lanes.type.element, builder.load(total))
        return result if bits == 64 else builder.zext(result, _I64)

    def typer(context: Any, blocks: Any, a: Any, b: Any, c: Any) -> Any:
        return types.int64(*[types.int64] * 4), emit

    return intrinsic(typer)


def _count(lanes: _Lanes, row: Any, state: Any, shifts: Any) -> Any:
    ones = lanes.call("ctpop", lanes.type, lanes.builder.and_(row, state))
    return lanes.builder.shl(ones, shifts)


def _excess(lanes: _Lanes, row: Any, state: Any, _: Any) -> Any:
    return lanes.builder.sub(lanes.call("smax", lanes.type, row, state), state)


def _larger(lanes: _Lanes, _: Any, state: Any, row: Any) -> Any:
    return lanes.call("smax", lanes.type, state, row)


def _without(lanes: _Lanes, _: Any, state: Any, row: Any) -> Any:
    return lanes.builder.and_(state, lanes.builder.xor(state, row))


def _joined(lanes: _Lanes, _: Any, a: Any, b: Any) -> Any:
    return lanes.builder.or_(a, b)


counted = _over_blocks(64, _count)
excess32, excess64 = _over_blocks(32, _excess), _over_blocks(64, _excess)
raise32, raise64 = (_over_blocks(bits, _larger, store=True) for bits in (32, 64))
clear, join = (_over_blocks(64, operation, store=True) for operation in (_without, _joined))


@intrinsic  # type: ignore[untyped-decorator]
def word(context: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = builder.inttoptr(arguments[0], _I64.as_pointer())
        # Atomic, so that a loop that polls the stop flag reads it anew each time.
        return builder.load_atomic(pointer, "monotonic", 8)

    return types.int64(types.int64), emit
