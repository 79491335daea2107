import os
import signal

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.plugin import installed

COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", derandomize=True, max_examples=50, **COMMON)
settings.register_profile("deep", max_examples=3000, **COMMON)
settings.register_profile(
    "mutations",
    settings.get_profile("seeded"),
    max_examples=100,
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture
def default_signals():
    """`nohup` ignores SIGHUP and a shell's `&` SIGINT, and child processes would inherit that."""
    wanted = {
        "SIGINT": signal.default_int_handler,
        "SIGTERM": signal.SIG_DFL,
        "SIGHUP": signal.SIG_DFL,
    }
    before = {
        number: signal.signal(number, wanted[number.name])
        for number in signal.Signals
        if number.name in wanted
    }
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    return installed.build(installed.ROOT, tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="session")
def clean(tmp_path_factory, wheel):
    """Shared, so that the wheel is installed once. A test installs any plugin of its own."""
    return installed.Clean(tmp_path_factory.mktemp("clean"), wheel)
