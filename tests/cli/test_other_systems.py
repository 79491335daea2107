"""What Windows does differently, as far as it can be simulated. See also `make windows`."""

import json
import os
from pathlib import Path

import pytest

from sce_web.store import plain_name


def test_a_file_that_cannot_be_replaced_costs_neither_the_result_nor_the_others(sce, monkeypatch):
    replace = os.replace

    def held(draft, target):
        if Path(target).name == "a.json":
            raise PermissionError(13, "Permission denied")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", held)
    Path("a.json").write_text("old")
    ran = sce("solve workshop.csv -k 3 -t 3 -f 2 -o a.json -o b.json")
    assert ran.code == 2
    assert "a-2.json instead" in ran.err
    assert Path("a.json").read_text() == "old"
    for name in ("a-2.json", "b.json"):
        assert json.loads(Path(name).read_text())["quality"] == 29


@pytest.mark.parametrize("name", ["con", "NUL.csv", "aux .tar.csv", "Com1.xlsx", "lpt².csv"])
def test_an_upload_is_not_named_like_a_device(name):
    assert plain_name(name) == plain_name(f"-{name}.") == f"_{name}"
    assert plain_name(f"a{name}") == f"a{name}"
    assert plain_name("contest.csv") == "contest.csv"
