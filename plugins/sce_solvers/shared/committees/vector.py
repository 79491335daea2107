"""A candidate's marginal gain, in 512-bit vector instructions.

LLVM splits the vectors on processors with narrower ones. Rows and states are passed by address,
which spares the inner loops numba's reference counts; `Scorer` keeps the arrays alive.

A scorer is the tuple (mode, rows, blocks, levels, shifts, steps). A row is `blocks` vectors.
In mode BITS it has a bit for each voter who approves, and word w counts 2^shifts[w] times. Level
l of a state marks the voters with at most l approved members, and is worth steps[l]. In the other
modes a row has a weighted value for each voter, and a state has the best so far.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..jit import leaf

Packed: TypeAlias = tuple[int, int, int, int, int, int]

BITS, BEST32, BEST64, SUM = range(4)
BLOCK = 64

_I64 = ir.IntType(64)


class _Lanes:
    """Emits LLVM code for vectors of one lane width."""

    def __init__(self, builder: Any, bits: int) -> None:
        self.builder, self.count = builder, 8 * BLOCK // bits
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


_counted = _over_blocks(64, _count)
_excess32, _excess64 = _over_blocks(32, _excess), _over_blocks(64, _excess)
_raise32, _raise64 = (_over_blocks(bits, _larger, store=True) for bits in (32, 64))
_clear, _join = (_over_blocks(64, operation, store=True) for operation in (_without, _joined))


@intrinsic  # type: ignore[untyped-decorator]
def _word(context: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = builder.inttoptr(arguments[0], _I64.as_pointer())
        # Atomic, so that a loop that polls the stop flag reads it anew each time.
        return builder.load_atomic(pointer, "monotonic", 8)

    return types.int64(types.int64), emit


@leaf
def raised(flag: Any) -> bool:
    """Has another thread asked for a stop?"""
    return bool(_word(flag.ctypes.data) != 0)


@leaf
def gain(scorer: Packed, state: int, candidate: int) -> int:
    """What the candidate adds to the committee whose state is at this address."""
    mode, rows, blocks, levels, shifts, steps = scorer
    row = rows + candidate * blocks * BLOCK
    total = 0
    if mode == BITS:
        for level in range(levels):
            voters = _counted(blocks, row, state + level * blocks * BLOCK, shifts)
            total += _word(steps + 8 * level) * voters
    elif mode == BEST32:
        total = _excess32(blocks, row, state, state)
    elif mode == BEST64:
        total = _excess64(blocks, row, state, state)
    else:
        total = _word(row)
    return total


@leaf
def add(scorer: Packed, target: int, state: int, candidate: int) -> None:
    """Write to `target`, which may be `state` itself, the state with one more member."""
    mode, rows, blocks, levels, _, _ = scorer
    width = blocks * BLOCK
    row = rows + candidate * width
    if mode == BITS:
        for level in range(levels - 1, -1, -1):
            plane = target + level * width
            _clear(blocks, plane, state + level * width, row)
            if level:
                _join(blocks, plane, plane, state + (level - 1) * width)
    elif mode == BEST32:
        _raise32(blocks, target, state, row)
    elif mode == BEST64:
        _raise64(blocks, target, state, row)


@leaf
def load(scorer: Packed, states: int, members: Any, omit: int) -> tuple[int, int]:
    """The score of the members but for place `omit`, and the address of their state.

    `states` holds the empty committee's state and room for one more. A member below 0 is none.
    """
    state, score = states, 0
    target = states + scorer[2] * scorer[3] * BLOCK
    for place in range(len(members)):
        if place != omit and members[place] >= 0:
            score += gain(scorer, state, members[place])
            add(scorer, target, state, members[place])
            state = target
    return score, state


@leaf
def rate(scorer: Packed, states: int, committees: Any, scores: Any) -> None:
    for i in range(len(committees)):
        scores[i] = load(scorer, states, committees[i], len(committees[i]))[0]
