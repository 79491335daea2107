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
from .kernels import IMPORTED, Kernel


def _relatives(module: str) -> Iterator[str]:
    """The modules of the same top-level package that define kernels."""
    package = importlib.import_module(module.partition(".")[0])
    for folder in map(Path, getattr(package, "__path__", ())):
        for path in sorted(folder.rglob("*.py")):
            if re.search(rb"^@(jit\.)?kernel\b", path.read_bytes(), re.MULTILINE):
                parts = path.relative_to(folder.parent).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__")


def _compile(modules: list[str], send: Callable[[str, bytes | str], None]) -> None:
    done: set[Kernel] = set()
    for module in modules:
        importlib.import_module(module)
        for kernel in [k for k in IMPORTED if k not in done and not cache.read(k.name)]:
            done.add(kernel)
            try:
                from .lowering import object_code

                code = object_code(kernel.dispatcher, kernel.signature)
            except Exception:
                send(kernel.name, traceback.format_exc())
            else:
                if not cache.write(kernel.name, code):
                    send(kernel.name, code)


def _refuse(name: str, news: bytes | str) -> None:
    folders = " or ".join(map(str, cache.folders()))
    sys.exit(news if isinstance(news, str) else f"Cannot write to {folders}. Set NUMBA_CACHE_DIR.")


def main(modules: list[str]) -> None:
    # numba makes millions of objects that live on, and looking through them costs seconds.
    gc.set_threshold(200_000)
    with cache.turn():
        if not modules:
            _compile([*_relatives(__package__)], _refuse)
            print(f"{len(IMPORTED)} kernels are ready.")
            return
        with os.fdopen(os.dup(1), "wb") as pipe:
            os.dup2(2, 1)

            def send(name: str, news: bytes | str) -> None:
                pickle.dump((name, news), pipe)
                pipe.flush()

            _compile(
                [*modules, *(other for module in modules for other in _relatives(module))], send
            )


if __name__ == "__main__":
    main(sys.argv[1:])
