"""The command that gives a plan's result, and the files that it names."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import sce_core as sce

from ..store import handle
from .context import Context, Json
from .plans import Plan
from .reading import flags_for

_FLAGS = {field["name"]: field["flag"] for field in sce.question_fields()}
_MARKS = {"unavailable": "no", "must": "must", "avoid": "avoid", "want": "want"}
_NUMBERS = ("limit", "served", "total", "min_total")


def command_for(context: Context, plan: Plan) -> Json:
    ballots = context.store.find(plan.ballots["token"])
    question, result = plan.question, plan.result
    files = [ballots] * result.voted
    words = [path.name for path in files]
    reading = [flags_for(plan.ballots.get("options") or {}, "ballots")] * result.voted
    # No search would end where a hand or the Stop button did, so the command is told the series.
    searches = not (plan.edited or result.interrupted)
    words += _flags(question.options if searches else question.rules)
    if question.roster:
        files.append(context.store.new(f"{ballots.stem}-roster.csv"))
        _write_roster(files[-1], question.roster, plan.election)
        words += ["--roster", files[-1].name]
        reading.append(flags_for(_reading(context, files[-1], plan, question.roster), "roster"))
    if searches and plan.saved:
        files.append(context.store.find(plan.saved))
        words += ["--keep", files[-1].name]
    elif (keep := result.keep if searches else result.committees) is not None:
        files.append(context.store.new(f"{ballots.stem}-kept.json"))
        kept = {"format": 1, "committees": [row for row in keep if row is not None]}
        # A file's history can go back further than the roster's terms.
        kept |= {"roster": {"terms": result.term_names}} if plan.saved and result.roster else {}
        files[-1].write_text(json.dumps(kept) + "\n", "utf-8")
        words += ["--keep", files[-1].name, *([] if searches else ["--changes", "0"])]
    line = " ".join(map(_quoted, ["sce", "solve", *words, *context.plugin_flags]))
    return {
        "line": " ".join(filter(None, [line, *reading])),
        "files": [handle(path) for path in files],
        "searches": searches,
    }


def _flags(options: Json) -> Iterator[str]:
    for key, value in options.items():
        flag = _FLAGS.get(key, key).replace("_", "-")
        if isinstance(value, bool):
            yield f"--{'' if value else 'no-'}{flag}"
        elif key != "roster":
            for each in value if isinstance(value, list) else [value]:
                yield from (f"--{flag}", str(each))


def _quoted(word: str) -> str:
    """The core knows this system's shell, and quotes the value of any option for it."""
    return flags_for({"word": word}, "ballots").removeprefix("--word ")


def _rows(roster: sce.Roster, election: sce.Election) -> Iterator[list[str | int]]:
    """Every cell is written out, so that a blank need not be interpreted."""
    numbers = {key.replace("_", "-"): getattr(roster, key) for key in _NUMBERS}
    extra: dict[str, Mapping[str, str | int]] = {k: v for k, v in numbers.items() if v}
    extra |= roster.columns
    yield ["candidate", *roster.terms, *extra]
    if roster.seats:
        yield ["seats", *("" if n is None else n for n in roster.seats), *[""] * len(extra)]
    for who, label in election.labels.items():
        marks = {
            term: word
            for part, word in _MARKS.items()
            for term in getattr(roster, part).get(who, ())
        }
        cells = [marks.get(term, "yes") for term in roster.terms]
        yield [label, *cells, *(column.get(who, "") for column in extra.values())]


def _write_roster(path: Path, roster: sce.Roster, election: sce.Election) -> None:
    text = "".join(sce.csv_line(row) + "\r\n" for row in _rows(roster, election))
    path.write_bytes(text.encode("utf-8-sig", "backslashreplace"))


def _reading(context: Context, path: Path, plan: Plan, roster: sce.Roster) -> Json:
    """The options under which the file is read back as this very roster."""
    wanted = list(_rows(roster, plan.election))
    election = plan.election if plan.result.voted else None
    pending: list[Json] = [{}]
    for _ in range(50):
        if not pending:
            break
        options = pending.pop(0)
        try:
            read = sce.read_roster(
                path, election, columns=roster.columns, registry=context.registry, **options
            )
        except sce.AmbiguityError as error:
            pending += [options | dict(choice.options) for choice in error.ambiguity.choices]
        except sce.InputError:
            continue
        else:
            if list(_rows(read, plan.election)) == wanted and read.candidates == roster.candidates:
                return options
    raise sce.InputError(
        "No command gives this result, as a roster file with these names would be read in another "
        "way. Rename any term or group that is called like a heading, such as 'limit' or 'Total'."
    )
