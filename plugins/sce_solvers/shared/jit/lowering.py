"""From a numba function to object code that needs nothing of numba's at run time."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numba
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.runtime import rtsys
from numba.np.arrayobj import populate_array

from .linking import ENTRY
from .signature import Array, Group, Shape, Signature

_BYTE, _INT, _WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_POINTER = _BYTE.as_pointer()
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
# numba's header of an allocation: references, destructor, its argument, data, size, allocator.
_HEADER_WORDS, _ALIGNMENT = 6, 64
# Only numba's own wrapper, which is left out, reaches these: it builds exceptions with them.
_UNREACHED = ("numba_unpickle", "numba_runtime_build_excinfo_struct", "numba_gil_", "Py", "_Py")


def _type(shape: Shape) -> Any:
    if isinstance(shape, Array):
        return types.Array(numba.from_dtype(shape.dtype), shape.ndim, "C")
    if isinstance(shape, Group):
        return types.BaseTuple.from_types(list(map(_type, shape.parts)), shape.kind)
    return _SCALARS[shape]


def _slots(builder: Any, words: Any) -> Iterator[Any]:
    return (builder.gep(words, [_WORD(index)]) for index in count())


def _read(context: Any, builder: Any, shape: Shape, slots: Iterator[Any]) -> Any:
    kind = _type(shape)
    if isinstance(shape, Group):
        parts = [_read(context, builder, part, slots) for part in shape.parts]
        return context.make_tuple(builder, kind, parts)
    if not isinstance(shape, Array):
        slot = builder.bitcast(next(slots), context.get_data_type(kind).as_pointer())
        return context.unpack_value(builder, kind, slot)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(builder.load(next(slots)), array.data.type)
    lengths = [builder.load(next(slots)) for _ in range(shape.ndim)]
    strides = [_WORD(shape.dtype.itemsize)]
    for length in lengths[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    populate_array(array, data, lengths, strides, strides[-1], meminfo=None)
    return array._getvalue()


def _entry(module: Any, compiled: Any, signature: Signature) -> None:
    """Unpacks the arguments and calls the kernel. On a fault it gives the pickled exception."""
    context, returned = compiled.target_context, compiled.signature.return_type
    entry = ir.Function(module, ir.FunctionType(_INT, [_WORD.as_pointer()] * 2), ENTRY)
    builder = ir.IRBuilder(entry.append_basic_block())
    given, results = (_slots(builder, words) for words in entry.args)
    arguments = [_read(context, builder, part, given) for part in signature.parameters.parts]
    callee = context.declare_function(module, compiled.fndesc)
    status, value = context.call_conv.call_function(
        builder, callee, returned, compiled.signature.args, arguments
    )
    with builder.if_then(status.is_error):
        fault, places = builder.load(status.excinfoptr), _slots(builder, entry.args[1])
        builder.store(builder.ptrtoint(builder.extract_value(fault, 0), _WORD), next(places))
        builder.store(builder.zext(builder.extract_value(fault, 1), _WORD), next(places))
        builder.ret(_INT(1))
    values = cgutils.unpack_tuple(builder, value) if signature.several else [value]
    kinds = returned.types if signature.several else [returned]
    if signature.results:
        for part, have, want in zip(values, kinds, map(_type, signature.results), strict=True):
            slot = builder.bitcast(next(results), context.get_data_type(want).as_pointer())
            context.pack_value(builder, want, context.cast(builder, part, have, want), slot)
    builder.ret(_INT(0))


def _allocator(module: Any) -> None:
    """The part of numba's runtime that is written in C, on top of malloc."""

    def define(name: str, result: Any, *parameters: Any) -> tuple[Any, Any]:
        function = ir.Function(module, ir.FunctionType(result, parameters), name)
        return ir.IRBuilder(function.append_basic_block()), function.args[0]

    malloc = ir.Function(module, ir.FunctionType(_POINTER, [_WORD]), "malloc")
    free = ir.Function(module, ir.FunctionType(ir.VoidType(), [_POINTER]), "free")
    for name, *more in (("NRT_MemInfo_alloc",), ("NRT_MemInfo_alloc_aligned", _INT)):
        builder, size = define(name, _POINTER, _WORD, *more)
        room = _WORD(8 * _HEADER_WORDS + _ALIGNMENT)
        block = builder.call(malloc, [builder.add(size, room)])
        with builder.if_then(cgutils.is_not_null(builder, block)):
            data = builder.and_(
                builder.add(builder.ptrtoint(block, _WORD), room), _WORD(-_ALIGNMENT)
            )
            header = _slots(builder, builder.bitcast(block, _WORD.as_pointer()))
            for word in (_WORD(1), _WORD(0), _WORD(0), data, size, _WORD(0)):
                builder.store(word, next(header))
        builder.ret(block)
    for name in ("NRT_MemInfo_call_dtor", "NRT_Free"):
        builder, block = define(name, ir.VoidType(), _POINTER)
        builder.call(free, [block])
        builder.ret_void()
    builder, size = define("NRT_Allocate", _POINTER, _WORD)
    builder.ret(builder.call(malloc, [size]))


def _declared(module: Any) -> list[str]:
    values = *module.functions, *module.global_variables
    return [value.name for value in values if value.is_declaration]


def _stubs(module: Any, names: list[str]) -> None:
    for name in names:
        stub = ir.Function(module, ir.FunctionType(ir.VoidType(), []), name)
        ir.IRBuilder(stub.append_basic_block()).unreachable()


def object_code(dispatcher: Any, signature: Signature) -> bytes:
    """Compile one kernel, with all that it calls, for the types of its signature."""
    kinds = tuple(map(_type, signature.parameters.parts))
    dispatcher.compile(kinds)
    compiled = dispatcher.overloads[kinds]
    linked = binding.parse_assembly(compiled.library.get_llvm_str())
    own = compiled.library.codegen._create_empty_module(ENTRY)
    _entry(own, compiled, signature)
    _allocator(own)
    _stubs(own, [name for name in _declared(linked) if name.startswith(_UNREACHED)])
    linked.link_in(binding.parse_assembly(str(own)))
    linked.link_in(rtsys.library._get_module_for_linking(), preserve=True)
    for value in (*linked.functions, *linked.global_variables):
        if not value.is_declaration and value.name != ENTRY and not value.name.startswith("llvm."):
            value.linkage = "internal"

    triple, cpu, features = compiled.library.codegen.magic_tuple()
    reloc = "static" if triple.startswith("x86") else "default"
    machine = binding.Target.from_triple(triple).create_target_machine(
        cpu, features, opt=3, reloc=reloc, codemodel="jitdefault", jit=True
    )
    # numba has optimised it all. This only drops what the entry does not reach.
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(0))
    manager = binding.create_new_module_pass_manager()
    manager.add_global_dead_code_eliminate_pass()
    manager.add_strip_dead_prototype_pass()
    manager.run(linked, passes)
    linked.verify()
    names = *_declared(linked), *(value.name for value in linked.global_variables)
    if foreign := [name for name in names if name.startswith(("numba", "NRT_", ".numba"))]:
        raise TypeError(f"The kernel {signature.name} needs numba at run time, for {foreign}.")
    return bytes(machine.emit_object(linked))
