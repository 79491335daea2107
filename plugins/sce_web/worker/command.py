"""The command that gives a plan's result, and the files that it names."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

import sce_core as sce

from ..store import handle
from .context import Context, Json
from .plans import Plan
from .reading import flags_for


def command_for(context: Context, plan: Plan) -> Json:
    ballots = context.store.find(plan.ballots["token"])
    question = plan.question
    files = [ballots]
    words = []
    options = dict(question.options)
    # No search would end where a hand or the Stop button did, so the command is told the series.
    searches = not (plan.edited or plan.result.interrupted)
    keep = plan.result.keep if searches else plan.result.committees
    if not searches:
        options = {key: value for key, value in question.rules.items() if key != "roster"}
    for key, value in options.items():
        for each in value if isinstance(value, list) else [value]:
            words += [f"--{key.replace('_', '-')}", str(each)]
    reading = [flags_for(plan.ballots.get("options") or {}, "ballots")]
    if question.roster:
        files.append(context.store.new(f"{ballots.stem}-roster.csv"))
        _write_roster(files[-1], question.roster, plan.election)
        words += ["--roster", files[-1].name]
        reading.append(flags_for(_reading(context, files[-1], plan, question.roster), "roster"))
    if keep is not None:
        files.append(context.store.new(f"{ballots.stem}-kept.json"))
        kept = [committee for committee in keep if committee is not None]
        files[-1].write_text(json.dumps({"format": 1, "committees": kept}) + "\n", "utf-8")
        words += ["--keep", files[-1].name, *([] if searches else ["--changes", "0"])]
    line = " ".join(map(_quoted, ["sce", "solve", ballots.name, *words, *context.plugin_flags]))
    return {
        "line": " ".join(filter(None, [line, *reading])),
        "files": [handle(path) for path in files],
        "searches": searches,
    }


def _quoted(word: str) -> str:
    """The core knows this system's shell, and quotes the value of any option for it."""
    return flags_for({"word": word}, "ballots").removeprefix("--word ")


def _rows(roster: sce.Roster, election: sce.Election) -> Iterator[list[str | int]]:
    """Every cell is written out, so that a blank need not be interpreted."""
    numbers = {"limit": roster.limit, "served": roster.served}
    extra: dict[str, Mapping[str, str | int]] = {k: v for k, v in numbers.items() if v}
    extra |= roster.columns
    yield ["candidate", *roster.terms, *extra]
    for who, label in election.labels.items():
        marks = dict.fromkeys(roster.unavailable.get(who, ()), "no")
        marks |= dict.fromkeys(roster.must.get(who, ()), "must")
        cells = [marks.get(term, "yes") for term in roster.terms]
        yield [label, *cells, *(column.get(who, "") for column in extra.values())]


def _write_roster(path: Path, roster: sce.Roster, election: sce.Election) -> None:
    text = "".join(sce.csv_line(row) + "\r\n" for row in _rows(roster, election))
    path.write_bytes(text.encode("utf-8-sig", "backslashreplace"))


def _reading(context: Context, path: Path, plan: Plan, roster: sce.Roster) -> Json:
    """The options under which the file is read back as this very roster."""
    wanted = list(_rows(roster, plan.election))
    pending: list[Json] = [{}]
    for _ in range(50):
        if not pending:
            break
        options = pending.pop(0)
        try:
            read = sce.read_roster(
                path, plan.election, columns=roster.columns, registry=context.registry, **options
            )
        except sce.AmbiguityError as error:
            pending += [options | dict(choice.options) for choice in error.ambiguity.choices]
        except sce.InputError:
            continue
        else:
            if list(_rows(read, plan.election)) == wanted:
                return options
    raise sce.InputError(
        "No command gives this result, as a roster file with these names would be read in another "
        "way. Rename any term or group that is called like a heading, such as 'limit' or 'Total'."
    )
