"""The public surface as lines of text. Run this file to print them.

It uses only what every release has, so that it runs against an earlier one too.
"""

import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path

import attrs

import sce_core as sce
from sce_core import testing
from sce_core.cli import main

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "examples"
QUESTION = "workshop.csv -k 2 -t 3 -f 2"
RULES = "--rest 1 --total 2 --constraint apart:candidates=Bruno,Chen --withdraw Goran"
# These hold a key for each candidate, or for each heading.
BY_CANDIDATE = ("names", "unavailable", "must", "limit", "served", "adds", "words")


def signature(name, function):
    """A line for each parameter, with its place and default, and one for those that are needed."""
    parameters = [
        parameter
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name not in ("self", "cls")
        and parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
    ]
    needed = [parameter.name for parameter in parameters if parameter.default is parameter.empty]
    yield f"{name} needs ({', '.join(needed)})"
    for place, parameter in enumerate(parameters):
        yield f"{name} takes {parameter.name}"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name} takes {parameter.name} in place {place}"
        if isinstance(parameter.default, int | float | str) and parameter.default not in ("", 0):
            yield f"{name} takes {parameter.name} = {parameter.default!r}"


def names():
    for module in (sce, testing):
        for key in module.__all__:
            thing, name = getattr(module, key), f"{module.__name__}.{key}".removeprefix("sce_core.")
            yield name
            if inspect.isfunction(thing):
                yield from signature(name, thing)
            elif inspect.isclass(thing) and thing.__module__.startswith("sce_core"):
                yield from members(name, thing)


def members(name, kind):
    bases = [base for base in kind.__mro__[1:] if base.__name__ in sce.__all__]
    yield from (f"{name} is a {base.__name__}" for base in bases)
    if issubclass(kind, Exception):
        return
    # Only the engine makes a Control.
    if kind is not sce.Control:
        yield from signature(name, kind)
    fields = [field.name for field in attrs.fields(kind)] if attrs.has(kind) else []
    for key in {*dir(kind), *fields} - {*dir(str if issubclass(kind, str) else object)}:
        if not key.startswith("_"):
            yield f"{name}.{key}"
            if (
                key not in fields
                and inspect.isroutine(member := getattr(kind, key))
                and callable(member)
            ):
                yield from signature(f"{name}.{key}", member)


def records():
    yield from (f"hook {name}" for name in dir(sce.hookspecs) if name.startswith("sce_"))
    registry = sce.Registry()
    for group in ("scores", "aggregators", "constraints", "algorithms", "formats"):
        for name, record in getattr(registry, group, {}).items():
            if record.provider in ("formats", "rules", "solvers", "theorems"):
                yield f"{record.noun} {name}"
                for key in {*getattr(record, "parameters", ()), *getattr(record, "options", ())} - {
                    "encoding"
                }:
                    yield (
                        f"read_election takes {key}"
                        if group == "formats"
                        else f"{record.noun} {name}:{key}"
                    )
                if group == "formats":
                    jobs = [job for job in ("read", "sheets", "write") if getattr(record, job)]
                    yield from (f"extension {e} {job}" for e in record.extensions for job in jobs)


def run(command):
    out = io.StringIO()
    with redirect_stdout(out), redirect_stderr(io.StringIO()), suppress(SystemExit):
        main(command.split())
    return out.getvalue()


def flags():
    commands = re.findall(r"^  ([a-z]+) ", run("--help").partition("Commands:")[2], re.M)
    for command in ["", *commands]:
        yield f"sce {command}".strip()
        for line in re.findall(r"^  (-.*?)(?:  |$)", run(f"{command} --help"), re.M):
            yield from (
                " ".join(f"sce {command} {flag}".split())
                for flag in re.findall(r"(?<!\S)--?\w[\w-]*", line)
            )


def keys(data, path):
    if isinstance(data, list):
        for part in data:
            yield from keys(part, path)
    elif isinstance(data, dict):
        for key, part in data.items():
            yield f"{path}.{key}"
            if key not in BY_CANDIDATE and key != "parameters":
                yield from keys(part, f"{path}.{key}")


def outputs():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name in ("workshop.csv", "workshop-roster.csv"):
            shutil.copy(EXAMPLES / name, folder)
        for command in (
            f"solve {QUESTION} --roster workshop-roster.csv --algorithm exhaustive -o saved.json",
            "check workshop.csv saved.json",
            f"plan {QUESTION}",
            "rules",
            f"solve {QUESTION} {RULES} --keep saved.json --changes 2 --prefer Hana",
            f"solve {QUESTION} --total 1 --min-run 2",
            f"ties {QUESTION} --algorithm exhaustive",
            "explain workshop.csv saved.json",
            "explain workshop.csv saved.json --why Hana --ties",
            "read workshop.csv --roster workshop-roster.csv",
        ):
            yield from keys(json.loads(run(f"{command} --json")), f"json {command.split()[0]}")
        for output in ("rows.jsonl", "rows.csv"):
            more = f"{RULES} --min-run 2 --quality 1 --roster workshop-roster.csv"
            run(f"sweep {QUESTION} {more} --algorithm exhaustive --jobs 1 -o {output}")
        yield from keys(json.loads(Path("rows.jsonl").read_text()), "json sweep")
        headings = Path("rows.csv").read_text("utf-8-sig").splitlines()[0].split(",")
        yield from (f"csv sweep.{heading}" for heading in headings)


def surface():
    return {*names(), *records(), *flags(), *outputs()}


def stored(name):
    return set((HERE / f"{name}.txt").read_text("utf-8").splitlines())


if __name__ == "__main__":
    lines = surface() - (stored("released") if "--added" in sys.argv else set())
    print("\n".join(sorted(lines)))
