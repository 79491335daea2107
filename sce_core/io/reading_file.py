"""Readings as a file that is fit to edit."""

from collections.abc import Iterable, Iterator

import tomli_w

from ..base.messages import Message
from ..model.elections.reading import FORMAT, Reading

_INTRODUCTION = Message(
    "reading-file",
    """\
# How sce reads a table. Edit it, and give it with {@reading} or {@roster_reading}.
# `text` finds a row or a column again in a later export. Without it, `at` alone does.
# A word means yes, no or a number, a wish in a roster, or one or more names. Leave the words out
# to have them worked out. If the columns are not the table's, save anew with {@delimiter}.""",
)


def as_toml(readings: Iterable[Reading]) -> bytes:
    lines = [_INTRODUCTION, f"format = {FORMAT}", *(line for r in readings for line in _lines(r))]
    return "\n".join([*lines, ""]).encode(errors="replace")


def _lines(reading: Reading) -> Iterator[str]:
    data = reading.to_json()
    yield f"\n[{reading.holds}]"
    yield f"# With true, a column is one {'voter' if reading.holds == 'ballots' else 'person'}."
    yield _pair("turned", data["turned"])
    for key, roles in reading.roles.items():
        yield f"\n# The roles of {key}:"
        yield from (f"#   {role:10} {meaning}" for role, meaning in roles.items())
        # tomli-w would spread a long one over several lines, where a list is hard to scan.
        entries = (", ".join(map(_pair, line, line.values())) for line in data[key])
        yield from [f"{key} = [", *(f"    {{ {entry} }}," for entry in entries), "]"]
    if data["names"]:
        yield "\n" + _pair("names", data["names"])
    for key in ("words", "options"):
        yield "\n" + tomli_w.dumps({reading.holds: {key: data[key]}}).rstrip()


def _pair(key: str, value: object) -> str:
    return tomli_w.dumps({key: value}).rstrip()
