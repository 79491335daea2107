"""PrefLib's .soc, .soi, .toc, .toi and .cat files, in the current and the legacy form."""

import re
from collections.abc import Iterator

import attrs

from sce_core import Election, Source

from ..shared.tally import Ballot, Tally, compare, from_groups
from ..shared.weights import parse_weight
from .lines import Line, numbered, unquoted

_GROUP = re.compile(r"\{([^{}]*)\}|([^{},]+)")
_WELL_FORMED = re.compile(r"(?:(?:\{[^{}]*+\}|[^{},]++)(?:,|$))*+")
_WORST = re.compile(r"(strongly )?(no|not|dis(approv|agree|like)\w*|reject\w*|against)\b", re.I)
_BEST = re.compile(r"(strongly )?(yes|(approv|agree|like|accept)\w*|for)\b", re.I)
_NO_SPACES = str.maketrans(";\t", ",,", ' "')


@attrs.define
class _File:
    """A file in either form. Each ballot is its line number, its count and its groups."""

    names: dict[str, str] = attrs.Factory(dict)
    header: dict[str, str] = attrs.Factory(dict)
    ballots: list[tuple[int, str, str]] = attrs.Factory(list)
    notes: list[str] = attrs.Factory(list)


def read(source: Source) -> Election:
    lines = numbered(source)
    start = next((n for n, (_, text) in enumerate(lines) if re.match(r"#|\d+\b\W*$|\d+:", text)), 0)
    legacy = bool(lines) and not re.match(r"#|\d+:", lines[start][1])
    file = (_legacy if legacy else _current)(source, iter(lines[start:]))
    if start:
        source.warn(f"{lines[0][1][:60]!r} stands before the header and is passed over.", "line 1")
    data_type = (file.header.get("DATA TYPE") or source.name.rpartition(".")[2]).lower()
    declared = data_type == "cat" or "NUMBER CATEGORIES" in file.header
    complete = data_type in ("soc", "toc")
    categorical = (
        declared or source.categories or _shows_categories(source, file, legacy, data_type)
    )
    tally = Tally(source, "approval" if categorical else "ranked", len(file.names))
    columns = {key: column for column, key in enumerate(file.names)}
    widths: dict[int, int] = {}
    rising = _rising(file)
    for number, weight, body in file.ballots:
        place = f"line {number}"
        try:
            if categorical:
                groups = _groups(source, body, columns, place)
                widths.setdefault(len(groups), number)
                taken = source.categories or 1
                ballot = from_groups(groups[max(rising - taken, 0) : rising or taken])
            else:
                ballot = _ranking(source, body, columns, place)
        except KeyError as error:
            raise source.error(
                f"Candidate {error.args[0]!r} is not declared in the header. Declare it, or "
                "correct the ballot.",
                place,
            ) from None
        if complete and not categorical and len(ballot[0]) < len(columns):
            source.warn("This ballot leaves candidates out, in a file of complete ones.", place)
            complete = False
        tally.add(ballot, parse_weight(source, weight, place), place)
    if widths:
        file.notes.append(_approved(source, file, widths, declared))
    elif legacy and data_type in ("toc", "toi") and _has_two_groups(file):
        option = source.flag("categories")
        file.notes.append(f"Every ballot has two groups. {option} 1 reads them as approvals.")
    what = "legacy PrefLib" if legacy else "PrefLib"
    what += " categories" if categorical else " rankings"
    election = tally.election(file.names, what, file.notes, file.header.get("TITLE", ""))
    _compare_counts(source, file, tally)
    return election


def _current(source: Source, lines: Iterator[Line]) -> _File:
    file = _File()
    for number, text in lines:
        key, colon, value = text.partition(":")
        if not text.startswith("#"):
            if not colon:
                raise source.error(f"{text[:60]!r} is not `count: candidates`.", f"line {number}")
            file.ballots.append((number, key.strip(), _compact(source, value, number)))
        elif (key := " ".join(key[1:].upper().split())).startswith("ALTERNATIVE NAME "):
            _declare(source, file, key.split()[-1], value, number)
        else:
            file.header[key] = value.strip()
    claimed = file.header.get("NUMBER ALTERNATIVES", "")
    if re.fullmatch(r"\d{1,30}", claimed):
        source.check_size(int(claimed), place="NUMBER ALTERNATIVES")
        if not file.names:
            file.names = {str(n): str(n) for n in range(1, int(claimed) + 1)}
    return file


def _legacy(source: Source, lines: Iterator[Line]) -> _File:
    file = _File()
    number, text = next(lines)
    if not re.fullmatch(r"\d{1,30}", text):
        raise source.error(
            "A PrefLib file starts with `#` lines or with the number of candidates. If this is "
            f"another kind of file, give {source.flag('format')}.",
            f"line {number}",
        )
    source.check_size(int(text), place=f"line {number}")
    file.header["NUMBER ALTERNATIVES"] = text
    for number, text in lines:
        if totals := re.fullmatch(r"(\d+)[,;\t] *(\d+)[,;\t] *(\d+)", text):
            file.header |= {"NUMBER VOTERS": totals[2], "NUMBER UNIQUE ORDERS": totals[3]}
            break
        entry = re.fullmatch(r'"?(\d+)"? *(?:[,;\t](.*))?', text)
        if not entry:
            raise source.error(f"{text[:60]!r} is not `id,name`.", f"line {number}")
        _declare(source, file, entry[1], unquoted((entry[2] or "").strip()), number)
    for number, text in lines:
        weight, _, body = _compact(source, text, number).partition(",")
        file.ballots.append((number, weight, body))
    return file


def _compact(source: Source, text: str, number: int) -> str:
    text = text.strip().replace("\xa0", " ")
    if " " in text and re.search(r"\d +\d", text):
        raise source.error("Two numbers have no comma between them.", f"line {number}")
    return text.translate(_NO_SPACES)


def _declare(source: Source, file: _File, key: str, name: str, number: int) -> None:
    if key in file.names:
        raise source.error(
            f"Candidate {key} is declared twice, as {file.names[key]!r} and {name.strip()!r}. "
            "Give each candidate an id of its own.",
            f"line {number}",
        )
    file.names[key] = name.strip()


def _ranking(source: Source, body: str, columns: dict[str, int], place: str) -> Ballot:
    if "{" in body or "}" in body or ",," in body or not body:
        return from_groups(_groups(source, body, columns, place))
    return list(map(columns.__getitem__, body.split(","))), None


def _groups(source: Source, body: str, columns: dict[str, int], place: str) -> list[list[int]]:
    if not _WELL_FORMED.fullmatch(body):
        raise source.error("A brace or a comma is out of place. Write as in 1,{2,3},4.", place)
    return [
        list(map(columns.__getitem__, (tied or alone).split(","))) if tied or alone else []
        for tied, alone in _GROUP.findall(body)
    ]


def _shows_categories(source: Source, file: _File, legacy: bool, data_type: str) -> bool:
    """The legacy form has no .cat, and shows categories by an empty one in a .toc or .toi."""
    if not any("{}" in body for _, _, body in file.ballots):
        return False
    # At the end of a ranking, {} only says that nobody is left.
    inside = [number for number, _, body in file.ballots if re.search(r"\{\},+\{?\w", body)]
    if not legacy and data_type in ("soc", "soi", "toc", "toi"):
        if inside:
            source.warn(
                "The empty group {} is passed over, as this is a file of rankings. If the groups "
                f"are categories, give {source.flag('categories')} 1.",
                f"line {inside[0]}",
            )
        return False
    widths = {len(_GROUP.findall(body)) for _, _, body in file.ballots}
    tied = any(re.search(r"\{[^{},]++,", body) for _, _, body in file.ballots)
    return bool(inside) or widths == {2} or (len(widths) == 1 and tied)


def _has_two_groups(file: _File) -> bool:
    return all(len(_GROUP.findall(body)) == 2 for _, _, body in file.ballots)


def _rising(file: _File) -> int:
    """The number of categories, if their names run from the worst to the best. Otherwise 0."""
    names = [name for key, name in file.header.items() if key.startswith("CATEGORY NAME ")]
    return len(names) if names and _WORST.match(names[0]) and _BEST.match(names[-1]) else 0


def _approved(source: Source, file: _File, widths: dict[int, int], declared: bool) -> str:
    """Check the categories, and say which of them count."""
    total = max(widths)
    taken = source.categories or 1
    if len(widths) > 1:
        (usual, _), (odd, number), *_ = widths.items()
        fault = f"This ballot has {odd} categories and the first has {usual}. Write {{}} for"
        if not declared:
            mend = f"an empty one, or use {source.flag('approve_top')}"
            raise source.error(f"{fault} {mend}.", f"line {number}")
        source.warn(f"{fault} an empty one; the last are taken to be empty.", f"line {number}")
    option = source.flag("categories")
    if taken > total:
        raise source.error(f"{option} is {taken}, and the file has only {total}.")
    labels = [file.header.get(f"CATEGORY NAME {n}") or str(n) for n in range(1, total + 1)]
    labels = labels[::-1] if _rising(file) else labels
    rest = f"; not {', '.join(labels[taken:])}" if taken < total else ""
    hint = f" {option} N approves the best N." * (total > 2 and not source.categories)
    return f"Categories approved: {', '.join(labels[:taken])}{rest}.{hint}"


def _compare_counts(source: Source, file: _File, tally: Tally) -> None:
    header = file.header
    compare(source, header.get("NUMBER ALTERNATIVES"), len(file.names), "candidates")
    compare(source, header.get("NUMBER VOTERS"), tally.voters, "voters")
    orders = header.get("NUMBER UNIQUE ORDERS") or header.get("NUMBER UNIQUE PREFERENCES")
    compare(source, orders, len(file.ballots), "ballot lines")
