"""BLT, the ballot file of STV counts: a header, the ballots, a lone 0, the names and a title."""

import re
from collections.abc import Iterable, Iterator

from sce_core import Election, Source

from ..shared.tally import Ballot, Tally, from_groups
from ..shared.weights import parse_weight
from .lines import Line, trimmed, unquoted

_HEADER = re.compile(r"(\d{1,30})[\s,;]+(\d{1,30})(?:[\s,;]+(.*)|\s*#.*)?")
_TWO_STRINGS = re.compile(r'"?([^"]+?)"?[ \t]+"([^"]*)"')
_COMMENT = re.compile(r'((?:"[^"]*+"[\s,;]*+)++)#.*|([^"]+?) #\s+\D.*')
_WORD = re.compile(r'"((?:[^"]|"")*+)"|([^\s,;"]+)')
_NUMBERED = re.compile(r'"?Candidate \d+"?,"?([^",]+|(?<=")[^"]+(?="))"?(?:,.*)?')


def read(source: Source) -> Election:
    # The names need their quotes, which tell "#1 Club" from a comment.
    typed = trimmed(source)
    lines = [
        (n, text) for n, line in typed if not (text := unquoted(line)).startswith("#") and text
    ]
    headers = ((n, m) for n, (_, text) in enumerate(lines[:10]) if (m := _HEADER.fullmatch(text)))
    start, header = next(headers, (0, None))
    if header is None:
        raise source.error("A BLT file starts with the numbers of candidates and seats.", "line 1")
    if start:
        source.warn(f"{lines[0][1][:60]!r} stands before the header and is passed over.", "line 1")
    number = lines[start][0]
    total = int(header[1])
    source.check_size(total, place=f"line {number}")
    rest = (header[3] or "").strip()
    body = lines[start + 1 :]
    if rest and not rest.startswith("#"):
        body = _broken_into_lines([(number, rest), *body])
    ends = (n for n, (_, text) in enumerate(body) if text[0] == "0" and _is_end(text))
    end = next(ends, None)
    # With commas, the counts of Scottish councils have no zeros.
    if end is None and "," in lines[start][1]:
        end = next((n for n, (_, text) in enumerate(body) if re.match(r'"?[^\W\d]', text)), None)
        body = body[:end] + ([] if end is None else [(body[end][0] - 1, "0")])
    if end is None:
        raise source.error("No lone 0 ends the ballots. Check that the whole file was saved.")
    ballots = body[:end]
    last, closing = body[end]
    beside = closing[1:].strip() if re.match(r'0\s+"', closing) else ""
    declared, title = _names(source, [beside, *(text for n, text in typed if n > last)], total)
    withdrawn = set()
    while ballots and all(field.startswith("-") for field in _fields(ballots[0][1])):
        number, text = ballots.pop(0)
        withdrawn |= {_declared(source, field[1:], declared, number) for field in _fields(text)}
    names = {key: name for key, name in declared.items() if key not in withdrawn}
    columns = {key: column for column, key in enumerate(names)}
    tally = Tally(source, "ranked", len(names))
    for number, weight, ranks in _weighted(source, ballots, declared):
        try:
            ballot: Ballot = list(map(columns.__getitem__, ranks)), None
        except KeyError:
            ties = ([_declared(source, k, declared, number) for k in r.split("=")] for r in ranks)
            ballot = from_groups([columns[key] for key in tie if key in columns] for tie in ties)
        tally.add(ballot, parse_weight(source, weight, f"line {number}"), f"line {number}")
    notes = []
    if withdrawn:
        gone = ", ".join(name for key, name in declared.items() if key in withdrawn)
        notes.append(f"Withdrawn, and left out: {gone}.")
    return tally.election(names, "BLT rankings", notes, title)


def _is_end(text: str) -> bool:
    """Is this the lone 0? The first names may stand beside it."""
    return _fields(text) == ["0"] or bool(re.match(r'0\s+"(?!\d+(=\d+)*"\s+0)', text))


def _fields(text: str) -> list[str]:
    """The numbers of a line, without its comment or the ballot's id in brackets."""
    text = (text.partition(")")[2] if text[0] == "(" else text).partition("#")[0].replace('"', "")
    # A comma beside spaces is a decimal comma; on its own it separates spreadsheet cells.
    spaced = " " in text.strip() and ", " not in text
    return (text if spaced else text.replace(",", " ")).replace(";", " ").split()


def _broken_into_lines(lines: list[Line]) -> list[Line]:
    """The dialect without line breaks, where only the zeros end the ballots."""
    found: list[Line] = []
    for number, text in lines:
        numbers, quote, names = text.partition('"')
        fields: list[str] = []
        for field in re.sub(r"\([^()]*\)", " ", numbers).partition("#")[0].split():
            fields.append(field)
            if fields == ["0"]:
                return [*found, (number, f"0 {quote}{names}".strip())]
            if field == "0" or fields[0].startswith("-"):
                found.append((number, " ".join(fields)))
                fields = []
        found += [(number, " ".join(fields))] * bool(fields)
    return found


def _weighted(
    source: Source, ballots: list[Line], names: dict[str, str]
) -> Iterable[tuple[int, str, list[str]]]:
    """OpaVote has a weight after a ballot's id, and Droop has the id in place of the weight."""
    found = _closed(source, ballots)
    said = source.arguments.get("weighted")
    if said or not any(text[0] == "(" for _, text in ballots):
        return found
    single = {number for number, text in ballots if text[0] == "("}
    closed = list(found)
    own = [[weight, *ranks] for number, weight, ranks in closed if number in single]
    keys = [[key for field in fields for key in field.split("=")] for fields in own]
    possible = all(names.keys() >= set(each) and len(set(each)) == len(each) for each in keys)
    if said is None and possible and {fields[0] for fields in own} != {"1"}:
        choices = {
            "It is a weight": {"weighted": True},
            "It is the first choice": {"weighted": False},
        }
        raise source.ask("What is the number after a ballot's id?", choices, f"line {min(single)}")
    bare = single if said is False else ()
    return [(n, "1", [w, *ranks]) if n in bare else (n, w, ranks) for n, w, ranks in closed]


def _closed(source: Source, ballots: list[Line]) -> Iterator[tuple[int, str, list[str]]]:
    """Each ballot's line, weight and ranks. Either all lines end in 0 or none does."""
    zeros = any(_fields(text)[-1:] == ["0"] for _, text in ballots)
    warned = False
    for number, text in ballots:
        fields = _fields(text)
        if len(fields) <= zeros or (zeros and fields[-1] != "0"):
            raise source.error("This ballot does not end in 0, as the others do.", f"line {number}")
        weight, *ranks = fields[:-1] if zeros else fields
        if "0" in ranks or "-" in ranks:
            kept = [rank for rank in ranks if rank not in ("0", "-")]
            if not warned and "0" in ranks[: len(kept)]:
                warned = True
                message = "A 0 inside a ballot is read as a skipped rank. Give each ballot a line."
                source.warn(message, f"line {number}")
            ranks = kept
        yield number, weight, ranks


def _declared(source: Source, key: str, names: dict[str, str], number: int) -> str:
    if key.lstrip("0") not in names:
        fault = f"{key[:30]!r} is not a candidate: they are numbered 1 to {len(names)}."
        raise source.error(fault, f"line {number}")
    return key.lstrip("0")


def _names(source: Source, lines: list[str], total: int) -> tuple[dict[str, str], str]:
    """The names and then the title: one a line, where it may have a party, or several a line."""
    lines = [_uncommented(line) for line in lines if line]
    texts = [line for line in lines if not line.startswith("#")]
    if len(texts) <= total:
        strings = [part for text in texts for part in (_words(text) if '"' in text else [text])]
        # Without quotes, a name such as #1 Club looks like a comment.
        hashed = [line for line in lines if not re.match(r"#(?!\w)", line)]
        readings = [strings, hashed]
        if 0 < len(texts) < total <= len(bare := _words(texts[0])):
            readings.append(bare + texts[1:])
        fitting = (r for size in (total + 1, total) for r in (texts, *readings) if len(r) == size)
        texts = next(fitting, texts)
    else:
        # A comment that has been through a spreadsheet is quoted.
        spare = [text for text in texts if not unquoted(text).startswith("# ")]
        texts = spare if len(spare) > total else texts
    # Some programs add a source and a comment. Only quotes show that no name runs over two lines.
    shapes = {len(_words(text)) if text[0] == text[-1] == '"' else 0 for text in texts[:total]}
    if len(texts) > total + 1 and shapes in ({1}, {2}) and texts[total].startswith('"'):
        source.warn(
            f"The header says {total} candidates, so {_bare(texts[total])[:60]!r} is read as the "
            "title, and the lines after it are passed over."
        )
        texts = texts[: total + 1]
    if not total <= len(texts) <= total + 1:
        raise source.error(
            f"The header says {total} candidates, so {total} names and a title must follow the "
            f"lone 0, but {len(texts)} lines do."
        )
    if len(texts) == total:
        source.warn("After the lone 0 either the title or a name is missing.")
    names = {str(key): _name(text) for key, text in enumerate(texts[:total], 1)}
    return names, _bare(texts[total]) if len(texts) > total else ""


def _uncommented(line: str) -> str:
    if re.fullmatch("“[^“”]*”", line):
        return f'"{line[1:-1]}"'
    match = _COMMENT.fullmatch(line) if "#" in line else None
    return (match[1] or match[2]).rstrip(" \t,;") if match else line


def _words(text: str) -> list[str]:
    """The quoted names on a line, and its other words."""
    return [match[0] for match in _WORD.finditer(text)]


def _bare(text: str) -> str:
    """Without its quotes, and those that a spreadsheet put round them."""
    return unquoted(unquoted(text)).strip()


def _name(text: str) -> str:
    if row := _NUMBERED.fullmatch(text):
        return row[1]
    quoted, text = text.startswith('"') and "," in text, _bare(text)
    if both := _TWO_STRINGS.fullmatch(text[:500]):
        return f"{both[1]} ({both[2]})" if both[2] else both[1]
    # A spreadsheet may have split the name over two cells, unless quotes keep it together.
    return (
        text if quoted and '"' not in text else re.sub(r"(?<=[^\W\d])[,;\t](?=[^\W\d])", " ", text)
    )
