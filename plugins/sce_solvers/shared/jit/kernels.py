"""The decorators. What they return is a numba function only to numba, when it compiles."""

import ctypes
import importlib
import pickle
import time
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar, cast

from . import compiler, fingerprint, linking
from .signature import Copies, Signature

F = TypeVar("F", bound=Callable[..., Any])

POLL = 0.05
IMPORTED: list["Kernel"] = []


class Leaf:
    """A function that only kernels call."""

    allocates = False

    def __init__(self, function: Callable[..., Any]) -> None:
        self.__wrapped__, self.__doc__ = function, function.__doc__
        self.module = function.__module__

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint.digest(self.allocates, fingerprint.of_function(self.__wrapped__))

    @cached_property
    def dispatcher(self) -> Any:
        import numba

        options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": self.allocates}
        return numba.njit(error_model="numpy", **options)(self.__wrapped__)

    @property
    def _numba_type_(self) -> Any:
        return self.dispatcher._numba_type_

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError(f"{self.__wrapped__.__name__} is a leaf, so only a kernel can call it.")


class Kernel(Leaf):
    """A function that Python calls too."""

    allocates = True

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self.code: bytes | None = None
        self._entry: Any = None
        IMPORTED.append(self)

    @cached_property
    def signature(self) -> Signature:
        return Signature(self.__wrapped__)

    @cached_property
    def name(self) -> str:
        """Its name in the cache."""
        border = self.signature.parameters, self.signature.results, self.signature.several
        version = fingerprint.digest(self.fingerprint, border, fingerprint.toolchain())
        return f"{self.module}.{self.__wrapped__.__name__}-{version}"

    def __call__(self, *arguments: Any) -> Any:
        copies: Copies = []
        words, results = self.signature.pack(arguments, copies), self._results()
        if self._entry is None:
            while not ready([self]):
                time.sleep(POLL)
            assert self.code
            # Two threads may link at once. The first one's code must stay, as it may be running.
            self._entry = vars(self).setdefault("_linked", linking.link(self.code))
        if self._entry(words, results):
            kind, details, _ = pickle.loads(ctypes.string_at(results[0], results[1]))
            raise kind(*details or ())
        return self.signature.unpack(results, copies)

    @cached_property
    def _results(self) -> Any:
        return ctypes.c_int64 * max(2, len(self.signature.results))


class Intrinsic:
    """Stands for a numba intrinsic, whose module is imported only to compile."""

    def __init__(self, module: str, name: str) -> None:
        self.module, self.name = module, name

    @property
    def fingerprint(self) -> str:
        return fingerprint.digest(fingerprint.source(self.module), self.name)

    @property
    def _numba_type_(self) -> Any:
        from numba.core.registry import cpu_target

        function = getattr(importlib.import_module(self.module), self.name)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(function)


def ready(kernels: Iterable[Kernel]) -> bool:
    """Do all have their code? If not, it is being compiled."""
    if wanted := [kernel for kernel in kernels if kernel.code is None]:
        found = compiler.fetch({kernel.name: kernel.module for kernel in wanted})
        for kernel in wanted:
            kernel.code = found.get(kernel.name) or kernel.code
    return all(kernel.code for kernel in wanted)


def kernel(function: F) -> F:
    """Compile for the types in the annotations. It runs without the GIL, so it can be stopped."""
    return cast(F, Kernel(function))


def leaf(function: F) -> F:
    """Compile into the kernels that call it. It allocates nothing, so it counts no references."""
    return cast(F, Leaf(function))


def intrinsic(module: str, name: str) -> Callable[..., int]:
    """The numba intrinsic of this name in that module, for kernels to call."""
    return cast(Callable[..., int], Intrinsic(module, name))
