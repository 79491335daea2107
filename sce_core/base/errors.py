"""Everything the library raises or warns about."""


class SceError(Exception):
    """Base of every error that sce raises on purpose."""


class InputError(SceError):
    """A file, an election or an argument cannot be used as given."""


class RegimeError(SceError):
    """A score, aggregator or algorithm was asked for outside the regime it declares."""


class TooLargeError(SceError):
    """The question is past a stated limit, the memory allowed, or exact 64-bit arithmetic."""


class PluginError(SceError):
    """A plugin broke its contract. The message names it."""


class SceWarning(UserWarning):
    """Something was odd, and the work went on."""
