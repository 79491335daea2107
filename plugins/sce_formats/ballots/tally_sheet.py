"""The tally sheets of Debian's votes: numbered options, then `V: 21-3` for each ballot."""

import re

from sce_core import Election, Source

from ..shared.tally import Tally, from_groups
from .lines import numbered

_OPTION = re.compile(r"[|/ ]*Option +(\w+)-*>: *(.+)")
_VOTE = re.compile(r"V: +(\S+).*")


def read(source: Source) -> Election:
    lines = numbered(source)
    names = {match[1]: match[2] for _, text in lines if (match := _OPTION.fullmatch(text))}
    tally = Tally(source, "ranked", len(names))
    for number, text in lines:
        if match := _VOTE.fullmatch(text):
            ranks = match[1].upper()
            if len(ranks) != len(names) or not re.fullmatch(r"[-1-9A-Z]+", ranks):
                fault = f"A vote has a rank or a dash for each of the {len(names)} options."
                raise source.error(fault, f"line {number}")
            levels = sorted(set(ranks) - {"-"})
            ties = ([c for c, rank in enumerate(ranks) if rank == level] for level in levels)
            tally.add(from_groups(ties), 1, f"line {number}")
    return tally.election(names, "a tally sheet of rankings")
