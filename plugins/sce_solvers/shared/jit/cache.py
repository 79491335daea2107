"""Where numba keeps the kernels of each module, and whether they are all there and unharmed.

numba notices neither an edit to a callee in another file nor a damaged file. So a module's folder
is named after all the source that it imports, and is used only while it matches its checksum.
"""

import functools
import hashlib
import importlib.metadata
import importlib.util
import os
import re
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

_SEAL = "checksum"
_STALE = 30 * 86400
_IMPORT = re.compile(r"^from (\.[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# The variables that change the code that numba makes.
_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "OPT", "ENABLE_AVX", "BOUNDSCHECK")

# The modules that this process compiles into the cache.
writing: set[str] = set()


def _file(module: str) -> Path:
    package, *parts = module.split(".")
    return Path(*importlib.import_module(package).__path__[:1], *parts).with_suffix(".py")


@functools.cache
def modules(package: str) -> list[str]:
    """The modules of a package that define kernels."""
    root = _file(package).with_suffix("")
    found = [path for path in root.rglob("*.py") if b"\n@kernel" in path.read_bytes()]
    return sorted(".".join(path.relative_to(root.parent).with_suffix("").parts) for path in found)


@functools.cache
def imported(module: str) -> list[str]:
    """The modules that this one reaches by relative imports, each after its own, and itself."""
    found = []
    for relative, names in _IMPORT.findall(_file(module).read_text(encoding="utf-8")):
        parent = importlib.util.resolve_name(relative, module.rpartition(".")[0])
        for other in (parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))):
            found += imported(other) if other != module and _exists(other) else []
    return list(dict.fromkeys([*found, module]))


def _exists(module: str) -> bool:
    # A file system that ignores case would take the class `Rows` for the module `rows`.
    return module.islower() and _file(module).is_file()


@functools.cache
def _toolchain() -> object:
    from llvmlite import binding

    processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    versions = [importlib.metadata.version(name) for name in ("numba", "llvmlite")]
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    return sys.version, processor, versions, settings


@functools.cache
def _name(module: str) -> str:
    path = _file(module)
    # numba itself goes by the place and the time of the module's own file.
    digest = hashlib.sha256(repr((_toolchain(), str(path), path.stat().st_mtime)).encode())
    for other in imported(module):
        digest.update(_file(other).read_bytes())
    return digest.hexdigest()[:16]


def roots() -> list[Path]:
    """The places for the cache, best first."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "sce").absolute()]
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    own = Path(base or os.path.expanduser("~/.cache"), "sce")
    return [*([own] if own.is_absolute() else []), Path(__file__).with_name("__pycache__") / "sce"]


def writable(root: Path) -> bool:
    try:
        root.mkdir(parents=True, exist_ok=True)
        (probe := root / f"probe-{os.urandom(6).hex()}").touch()
        probe.unlink()
    except OSError:
        return False
    return True


def target(module: str) -> Path | None:
    """The folder to compile a module into, or None if nothing can be written."""
    return next((root / _name(module) for root in roots() if writable(root)), None)


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256(folder.name.encode())
    for path in sorted(folder.glob("*/*.nb[ic]")):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.digest()


def whole(module: str) -> Path | None:
    """The folder that holds all of a module's kernels, if there is one."""
    for folder in (root / _name(module) for root in roots()):
        with suppress(OSError):
            if (folder / _SEAL).read_bytes() == _checksum(folder):
                return folder
    return None


def seal(folder: Path) -> None:
    """Mark a folder as whole, and drop those beside it that have long gone unused."""
    (folder / _SEAL).write_bytes(_checksum(folder))
    for other in folder.parent.glob(f"*/{_SEAL}"):
        with suppress(OSError):
            if max(other.stat().st_atime, other.stat().st_mtime) < time.time() - _STALE:
                shutil.rmtree(other.parent)


@functools.cache
def _scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="sce-kernels-")


@functools.cache
def folder_for(module: str) -> Path | None:
    """The folder that numba is to use for a module in this process, or None for no cache."""
    if module in writing:
        return target(module)
    found = whole(module)
    if found is None or writable(found.parent):
        return found
    # numba reads only a cache that it could also write to.
    with suppress(OSError):
        copy = Path(_scratch().name, found.name)
        for path in found.glob("*/*.nb[ic]"):
            (copy / path.parent.name).mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy / path.relative_to(found))
        return copy
    return None
