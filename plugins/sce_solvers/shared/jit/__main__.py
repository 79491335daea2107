"""`python -m sce_solvers.shared.jit` compiles whatever is missing from the cache of kernels.

A solving process gives the modules that it waits for, and reads what the cache cannot tell it.
"""

import gc
import importlib
import os
import pickle
import re
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

from . import cache
from .compiler import ALONE
from .kernels import IMPORTED, Kernel


def _relatives(module: str) -> Iterator[str]:
    """The modules of the same top-level package that define kernels."""
    package = importlib.import_module(module.partition(".")[0])
    for folder in map(Path, getattr(package, "__path__", ())):
        for path in sorted(folder.rglob("*.py")):
            if re.search(rb"^@(jit\.)?kernel\b", path.read_bytes(), re.MULTILINE):
                parts = path.relative_to(folder.parent).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


def _compile(modules: list[str], send: Callable[[str, bytes | str], None], alone: bool) -> None:
    for module in modules:
        importlib.import_module(module)
    if not (missing := [kernel for kernel in IMPORTED if not cache.read(kernel.name)]):
        return
    from .lowering import object_code

    def build(kernel: Kernel) -> bytes | str | None:
        """What the cache does not take: the code, or why there is none."""
        try:
            code = object_code(kernel.dispatcher, kernel.signature)
        except Exception:
            return traceback.format_exc()
        return None if cache.write(kernel.name, code) else code

    def compile_and_tell(kernel: Kernel) -> None:
        if (news := build(kernel)) is not None:
            send(kernel.name, news)
        missing.remove(kernel)

    if not alone and sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1 < len(missing):
        _in_two(missing[:256], compile_and_tell, build)
    # What the second process could not store is compiled again, so that it can be sent.
    for kernel in [kernel for kernel in missing if not cache.read(kernel.name)]:
        compile_and_tell(kernel)


def _in_two(
    kernels: list[Kernel], here: Callable[[Kernel], object], there: Callable[[Kernel], object]
) -> None:
    """This process and a fork of it each take the next kernel from a pipe, until it is empty."""
    queue, end = os.pipe()
    os.write(end, bytes(range(len(kernels))))
    os.close(end)
    if not (child := os.fork()):
        try:
            while (turn := os.read(queue, 1)) and there(kernels[turn[0]]) is None:
                continue
        finally:
            os._exit(0)
    while turn := os.read(queue, 1):
        here(kernels[turn[0]])
    os.waitpid(child, 0)


def _refuse(name: str, news: bytes | str) -> None:
    folders = " or ".join(map(str, cache.folders()))
    sys.exit(news if isinstance(news, str) else f"Cannot write to {folders}. Set NUMBA_CACHE_DIR.")


def main(arguments: list[str]) -> None:
    alone, modules = ALONE in arguments, [word for word in arguments if word != ALONE]
    # numba makes millions of objects that live on, and looking through them costs seconds.
    gc.set_threshold(200_000)
    with cache.turn():
        if not modules:
            _compile([*_relatives(__package__)], _refuse, alone)
            print(f"{len(IMPORTED)} kernels are ready.")
            return
        with os.fdopen(os.dup(1), "wb") as pipe:
            os.dup2(2, 1)

            def send(name: str, news: bytes | str) -> None:
                pickle.dump((name, news), pipe)
                pipe.flush()

            others = (other for module in modules for other in _relatives(module))
            _compile([*modules, *others], send, alone)


if __name__ == "__main__":
    main(sys.argv[1:])
