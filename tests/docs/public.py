"""Every public class, function, method and property, by its dotted name."""

import inspect
from functools import cached_property

import sce_core
from sce_core import testing


def members(kind):
    """What a class and its bases in sce define, fields apart."""
    found = {}
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("sce_core"):
            for name, member in vars(base).items():
                if isinstance(member, classmethod | staticmethod):
                    member = member.__func__
                wanted = inspect.isfunction(member) or isinstance(
                    member, property | cached_property
                )
                if wanted and not name.startswith("_"):
                    found[name] = member
    return found


def public():
    found = {}
    for module in (sce_core, testing):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing) or inspect.isclass(thing):
                if not thing.__module__.startswith("sce_core"):
                    continue
                found[name] = thing
                if inspect.isclass(thing):
                    found |= {f"{name}.{key}": member for key, member in members(thing).items()}
    return found
