"""Compiles whatever is missing from the cache of kernels, and shows numba's errors."""

import sys

import sce_core as sce

from . import cache, compiler

if __name__ == "__main__":
    package = __package__.partition(".")[0]
    missing = not all(map(cache.whole, cache.modules(package)))
    assistants = compiler.start(package, int(missing))
    try:
        compiler.compile_all(package)
    except sce.InputError as error:
        sys.exit(str(error))
    finally:
        for assistant in assistants:
            assistant.end()
    print("The kernels are ready.")
