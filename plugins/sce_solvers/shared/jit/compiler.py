"""Filling the cache, in processes that may outlive the question that started them."""

from __future__ import annotations

import gc
import importlib
import math
import shutil
from collections.abc import Callable
from contextlib import suppress

import sce_core as sce

from . import cache

# The seconds to wait for another compiler, before leaving the module to it.
_PATIENCE = 600


def start(package: str, count: int) -> list[sce.Worker]:
    """Start so many compilers. Each ends once all the package's kernels are in the cache."""
    return [
        sce.Worker(
            f"{__name__}:_serve",
            package,
            environment={"NUMBA_DISABLE_JIT": "0"},
            linger=math.inf,
            quiet=True,
        )
        for _ in range(count)
    ]


def _serve(_receive: Callable[[], object], _send: Callable[[object], None], package: str) -> None:
    compile_all(package)


def compile_all(package: str) -> None:
    """Compilers share the modules out: each takes those that are free, and waits for the rest."""
    import filelock

    # numba makes millions of objects that live on, and looking through them costs seconds.
    gc.set_threshold(200_000)
    modules = cache.modules(package)
    for patience in (0, _PATIENCE):
        for module in sorted(modules, key=lambda name: -len(cache.imported(name))):
            with suppress(filelock.Timeout):
                for needed in cache.imported(module):
                    if needed in modules:
                        _compile(needed, patience if needed == module else _PATIENCE)


def _compile(module: str, patience: float) -> None:
    import filelock

    if cache.whole(module):
        return
    if (folder := cache.target(module)) is None:
        places = " or ".join(map(str, cache.roots()))
        raise sce.InputError(f"Cannot write to {places}. Set NUMBA_CACHE_DIR.")
    with filelock.FileLock(folder.with_suffix(".lock"), timeout=patience):
        if not cache.whole(module):
            shutil.rmtree(folder, ignore_errors=True)
            cache.writing.add(module)
            importlib.import_module(module)
            cache.seal(folder)
