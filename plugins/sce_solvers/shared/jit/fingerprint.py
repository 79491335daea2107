"""What compiled code depends on, as digests. A change in any of it gives the code a new name."""

import contextlib
import functools
import hashlib
import importlib.util
import opcode
import os
import platform
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

# The lines of /proc/cpuinfo that say which instructions there are.
_PROCESSOR = ("vendor_id", "cpu family", "model", "flags", "Features", "CPU part", "cpu", "isa")


def digest(*parts: object) -> str:
    return hashlib.blake2b(repr(parts).encode(), digest_size=12).hexdigest()


@functools.cache
def source(module: str) -> str:
    """A module's file, which is not imported."""
    spec: Any = importlib.util.find_spec(module)
    return hashlib.blake2b(spec.loader.get_data(spec.origin)).hexdigest()


def _processor() -> object:
    with contextlib.suppress(OSError), open("/proc/cpuinfo", encoding="latin-1") as file:
        first = iter(lambda: file.readline().strip(), "")
        if lines := [line for line in first if line.partition(":")[0].strip() in _PROCESSOR]:
            return lines
    from llvmlite import binding

    return binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()


def _version(package: str) -> bytes:
    spec: Any = importlib.util.find_spec(package)
    with contextlib.suppress(AttributeError, OSError):
        return Path(spec.origin).with_name("_version.py").read_bytes()
    return b""


@functools.cache
def toolchain() -> str:
    """The processor, the compiler and its settings."""
    settings = [os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES", "OPT")]
    settings += [os.environ.get(f"NUMBA_{name}") for name in ("ENABLE_AVX", "BOUNDSCHECK")]
    own = [source(f"{__package__}.{name}") for name in ("signature", "lowering")]
    versions = sys.implementation.cache_tag, _version("numba"), _version("llvmlite")
    return digest(sys.platform, platform.machine(), _processor(), versions, settings, own)


def _bodies(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _bodies(constant)


def _globals_read(body: CodeType) -> Iterator[str]:
    # dis would do, but takes several milliseconds of every start.
    operations, arguments = body.co_code[::2], body.co_code[1::2]
    at = -1
    while (at := operations.find(opcode.opmap["LOAD_GLOBAL"], at + 1)) >= 0:
        high = arguments[at - 1] if operations[at - 1] == opcode.EXTENDED_ARG else 0
        yield body.co_names[(high << 8 | arguments[at]) >> 1]


def _described(value: Any, attributes: list[str]) -> object:
    if isinstance(value, ModuleType):
        if value.__name__.partition(".")[0] in ("numpy", "math"):
            return value.__name__
        return [_described(vars(value).get(name), []) for name in attributes]
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, type):
        return value.__name__, getattr(value, "_fields", 0), getattr(value, "__members__", 0)
    if isinstance(value, tuple):
        return [_described(part, []) for part in value]
    return value if np.isscalar(value) else getattr(value, "fingerprint", None)


def of_function(function: Any) -> str:
    """Its bytecode, and the constants and other kernels that it reads. Comments do not count."""
    bodies = list(_bodies(function.__code__))
    names = [name for body in bodies for name in body.co_names]
    constants = [c for body in bodies for c in body.co_consts if not isinstance(c, CodeType)]
    read = {name for body in bodies for name in _globals_read(body)} - {function.__name__}
    values = [function.__globals__.get(name) for name in sorted(read)]
    values += [cell.cell_contents for cell in function.__closure__ or ()]
    return digest(
        [(body.co_code, body.co_varnames, body.co_argcount) for body in bodies],
        (names, constants, function.__defaults__),
        [_described(value, names) for value in values],
    )
