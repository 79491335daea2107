"""A damaged result is refused on loading, and whatever is let through can be used."""

import copy
import csv
import json
import math
import random
from contextlib import suppress
from functools import partial
from pathlib import Path

import attrs
import pytest

import sce_core as sce
from sce_core.model.answers import validation

pytestmark = pytest.mark.filterwarnings("ignore::sce_core.SceWarning")

DAMAGED = Path(__file__).parent / "damaged"
WORKSHOP = Path(__file__).parents[2] / "examples" / "workshop.csv"
ELECTION = sce.Election.from_approvals([["a", "b"], ["b", "c"], ["d"], ["a", "e"]])
ROSTER = sce.Roster(
    terms=["Mon", "Tue"], unavailable={"a": "Mon"}, must={"d": 2}, limit={"b": 1}, served={"c": 1}
)
HUGE = [10**5, 2**31, 2**63 - 1, 2**63, 10**20, 10**400]
ODD = [None, True, -1, 0, 1, 3, 0.5, math.nan, math.inf, "", "a", "x", "1/0", "1e4000", "1,2"]
ODD += [[], [[]], [None], ["a"], [1, 2], [["a"]], {}, {"a": 1}, {"a": []}, "optimal", "unknown"]


@pytest.fixture(scope="module")
def results():
    solve = partial(sce.solve, ELECTION, 2, 2, 2)
    return [
        solve(score="pav", aggregator="leximin", prefer="b", withdraw="e"),
        solve(roster=ROSTER, rest=1, total=2, quality=1),
        solve(keep=[["a", "d"]], changes=1, min_run=2),
        solve(roster=sce.Roster(must={"a": 1, "b": 1, "c": 1})),
    ]


def saved(tmp_path, data):
    path = tmp_path / "saved.json"
    path.write_text(json.dumps(data))
    return path


def test_every_field_of_a_result_has_its_check():
    fields = attrs.fields_dict(sce.Result)
    required = {name for name, field in fields.items() if field.default is attrs.NOTHING}
    assert validation._REQUIRED.keys() == required
    assert validation._OPTIONAL.keys() == fields.keys() - required


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("huge-limit.json", r"roster\['limit'\]\['Bruno'\] must be .* to 9,223.*, not 9{20}"),
        ("short-scores.json", r"scores must have as many entries as .* \(3\), not 1"),
    ],
)
def test_a_damaged_file_is_refused_by_name(name, words):
    with pytest.raises(sce.InputError, match=f"{name}: .*{words}"):
        sce.check(sce.read_election(WORKSHOP), DAMAGED / name)
    with pytest.raises(sce.InputError):
        sce.Result.from_json(json.loads((DAMAGED / name).read_text()))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seconds": math.nan}, "seconds must be a number of seconds, not nan"),
        ({"quality": math.inf}, "quality must be a number .*, not inf"),
        ({"terms": 10**20}, "terms must be a whole number from 1 to 100,000"),
        ({"size": True}, "size must be a whole number of at least 1, not True"),
        ({"keep": [None]}, r"keep must have as many entries as there are terms \(2\), not 1"),
        ({"roster": {"path": "x"}}, "roster must be an object with no other keys"),
    ],
)
def test_the_key_the_requirement_and_the_value_are_named(results, tmp_path, change, words):
    data = results[0].to_json() | change
    with pytest.raises(sce.InputError, match=words):
        sce.Result.from_json(data)
    with pytest.raises(sce.InputError, match=words):
        sce.check(ELECTION, saved(tmp_path, data))


@pytest.mark.parametrize(
    "committees",
    [
        [["a"], ["a", "b", "c"]],
        [["a", "nobody"], ["a", 7]],
        [[], ["a", "b"]],
        [["a", "b"]],
        [["a", "b"], ["a", "b"], ["c", "d"]],
    ],
)
def test_edited_committees_reach_the_check(results, tmp_path, committees):
    data = results[0].to_json() | {"committees": committees}
    assert sce.check(ELECTION, saved(tmp_path, data)).violations


def test_a_workbook_whose_quality_was_too_long_to_write_opens(results, tmp_path):
    result = attrs.evolve(results[1], quality=10**31_000, bound=10**31_000)
    sce.write_result(tmp_path / "a.xlsx", result, ELECTION)
    findings = sce.check(ELECTION, tmp_path / "a.xlsx")
    assert (findings.legal, findings.saved_quality) == (True, None)


def test_a_gap_too_wide_for_a_float_is_still_a_number(results):
    data = results[1].to_json() | {"status": "feasible", "quality": "-1e400"}
    assert 1e308 < sce.Result.from_json(data).gap < math.inf


@pytest.mark.parametrize("key", ["limit", "served"])
def test_a_roster_refuses_a_number_past_64_bits(key, tmp_path):
    with pytest.raises(sce.InputError, match="number for a must be at most"):
        sce.Roster(**{key: {"a": 2**63}})
    (tmp_path / "roster.csv").write_text(f"name,Mon,Tue,{key}\na,no,,{2**63}\nb,,no,1\n")
    with pytest.raises(sce.InputError, match=key):
        sce.read_roster(tmp_path / "roster.csv", ELECTION)


@pytest.mark.parametrize("roster", [None, ROSTER], ids=["plain", "roster"])
@pytest.mark.parametrize(
    "key", ["size", "terms", "frequency", "rest", "total", "min_run", "limit", "served"]
)
def test_a_huge_number_in_a_question_works_or_is_refused(key, roster):
    for number in HUGE[1:]:
        with suppress(sce.InputError, sce.TooLargeError):
            question = {"size": 2, "terms": 2, "frequency": 2, "roster": roster}
            if key in ("limit", "served"):
                question["roster"] = attrs.evolve(roster or sce.Roster(), **{key: {"b": number}})
            else:
                question[key] = number
            result = sce.solve(ELECTION, **question)
            assert result.status in ("optimal", "infeasible")
            assert str(sce.Result.from_json(result.to_json())) == str(result)


def places(data):
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def mutated(rng, data):
    data = copy.deepcopy(data)
    for _ in range(rng.choice([1, 1, 2])):
        holder, key = rng.choice(list(places(data)))
        draw = rng.random()
        if draw < 0.15:
            del holder[key]
        elif draw < 0.3 and isinstance(holder, list):
            holder.append(copy.deepcopy(holder[key]))
        elif draw < 0.7 and type(holder[key]) is int:
            holder[key] = rng.choice(HUGE)
        else:
            holder[key] = copy.deepcopy(rng.choice(ODD))
    return data


def works(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except sce.SceError:
        return False
    return True


def use(schedule):
    """Whether it could be checked. Anything but a SceError escapes."""
    works(sce.explain, ELECTION, schedule, "d", time_limit=0.2)
    works(sce.solve, ELECTION, 2, 2, 2, keep=schedule, time_limit=0.2)
    return works(lambda: json.dumps(sce.check(ELECTION, schedule).to_json()))


def show(data, folder):
    result = sce.Result.from_json(data)
    assert str(result)
    assert result._repr_html_()
    json.dumps(result.to_json(), allow_nan=False)
    for extension in ("json", "csv", "xlsx", "html"):
        works(sce.write_result, folder / f"out.{extension}", result, ELECTION)
    works(sce.check, ELECTION, result)


@pytest.mark.parametrize("seed", range(3))
def test_a_mutated_result_works_or_is_refused(results, tmp_path, seed):
    rng, shown, used = random.Random(seed), set(), set()
    for result in results * 25:
        data = mutated(rng, result.to_json() | {"seconds": 0.1})
        shown.add(works(show, data, tmp_path))
        used.add(use(saved(tmp_path, data)))
    assert shown == used == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_a_mutated_about_cell_works_or_is_refused(results, tmp_path, seed):
    rng, path, used = random.Random(seed), tmp_path / "saved.csv", set()
    for result in results[:3]:
        sce.write_result(path, result, ELECTION)
        rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
        about = json.loads(rows[1][-1])
        for _ in range(20):
            rows[1][-1] = json.dumps(mutated(rng, about))
            with path.open("w", newline="") as stream:
                csv.writer(stream).writerows(rows)
            used.add(use(path))
    assert used == {True, False}
