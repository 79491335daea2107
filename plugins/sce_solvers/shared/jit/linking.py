"""Makes object code callable.

LLVM can link on any platform, but to load it takes longer than most searches do. On x86-64 Linux
the code needs nothing but some addresses filled in, which is done here.
"""

import contextlib
import ctypes
import mmap
import struct
from typing import Any

ENTRY = "sce_entry"
_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_char_p, ctypes.c_void_p)

# From the ELF specification and its x86-64 supplement.
_ELF64, _X86_64 = b"\x7fELF\x02\x01", b"\x3e\x00"
_SECTION, _SYMBOL, _RELOCATION = map(struct.Struct, ("<IIQQQQIIQQ", "<IBBHQQ", "<QIIq"))
_PROGBITS, _SYMTAB, _RELA = 1, 2, 4
_WRITE, _ALLOC = 1, 2
_R_X86_64_64 = 1


class _NeedsLinker(Exception):
    pass


def link(code: bytes) -> Any:
    """The entry point: a function of the arguments' and the results' words, without the GIL."""
    with contextlib.suppress(_NeedsLinker):
        return by_hand(code)
    return by_llvm(code)


def _callable(address: int, owner: object) -> Any:
    function: Any = _FUNCTION(address)
    function.owner = owner
    return function


def by_llvm(code: bytes) -> Any:
    from llvmlite import binding

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine()
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return _callable(engine.get_function_address(ENTRY), engine)


def by_hand(code: bytes) -> Any:
    """Map the file as it is, and write the absolute addresses that it asks for."""
    if not code.startswith(_ELF64) or code[18:20] != _X86_64:
        raise _NeedsLinker
    (start,), (count,) = struct.unpack_from("<Q", code, 40), struct.unpack_from("<H", code, 60)
    sections = list(_SECTION.iter_unpack(code[start : start + count * _SECTION.size]))
    contents = [code[offset : offset + size] for _, _, _, _, offset, size, *_ in sections]
    image = mmap.mmap(-1, len(code), flags=mmap.MAP_PRIVATE)
    image[:] = code
    base, library = ctypes.addressof(ctypes.c_char.from_buffer(image)), ctypes.CDLL(None)
    # Only code and constants are needed. Nothing unwinds through a kernel.
    places = {}
    for index, (_, kind, flags, _, offset, _, _, _, alignment, _) in enumerate(sections):
        if flags & _ALLOC and (flags & _WRITE or (base + offset) % max(alignment, 1)):
            raise _NeedsLinker
        if flags & _ALLOC and kind == _PROGBITS:
            places[index] = offset
    table = next(index for index, section in enumerate(sections) if section[1] == _SYMTAB)
    strings, symbols = contents[sections[table][6]], list(_SYMBOL.iter_unpack(contents[table]))
    names = [strings[at : strings.index(0, at)].decode() for at, *_ in symbols]

    def address(symbol: int) -> int:
        _, _, _, section, value, _ = symbols[symbol]
        if section in places:
            return int(base + places[section] + value)
        if section or not hasattr(library, names[symbol]):
            raise _NeedsLinker
        return ctypes.cast(library[names[symbol]], ctypes.c_void_p).value or 0

    for (_, kind, _, _, _, _, _, target, _, _), content in zip(sections, contents, strict=True):
        if kind == _RELA and target in places:
            for offset, how, symbol, addend in _RELOCATION.iter_unpack(content):
                if how != _R_X86_64_64:
                    raise _NeedsLinker
                struct.pack_into("<Q", image, places[target] + offset, address(symbol) + addend)
    region = ctypes.c_void_p(base), ctypes.c_size_t(len(code))
    if library.mprotect(*region, mmap.PROT_READ | mmap.PROT_EXEC):
        raise _NeedsLinker
    return _callable(address(names.index(ENTRY)), image)
