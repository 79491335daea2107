"""Constraints as people type and read them."""

import pytest

import sce_core as sce

PEOPLE = sce.Election.from_approvals([["Smith", "Jo", "Smith, Jo", "Ann"]])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Smith, Jo,Ann", {"Smith, Jo", "Ann"}),
        ("Smith,Jo,Ann", {"Smith", "Jo", "Ann"}),
        ("ann, Smith, Jo", {"Smith, Jo", "Ann"}),
    ],
)
def test_a_name_with_a_comma_is_not_taken_for_two(typed, meant):
    rule = f"apart:candidates={typed}"
    found = sce.check(PEOPLE, [PEOPLE.candidates], frequency=1, constraint=rule)
    assert set(found.to_json()["broken"][0]["candidates"]) == meant


def test_a_plugins_words_reach_the_page_and_the_explanation(tmp_path):
    def no_ann(problem, series):
        return ["Ann serves."] * (problem.election.find("Ann") in series[0])

    registry = sce.Registry()
    registry.add(sce.Constraint("no-ann", no_ann, words=lambda _: "the treasurer stays out"))
    result = sce.solve(PEOPLE, 1, 1, constraint="no-ann", registry=registry)
    found = sce.explain(PEOPLE, result, "Ann", registry=registry)
    assert "forbids it: the treasurer stays out (no-ann)." in str(found)
    sce.write_result(tmp_path / "page.html", result, PEOPLE, registry=registry)
    assert "The treasurer stays out." in (tmp_path / "page.html").read_text()


def test_the_page_names_only_those_who_still_stand(tmp_path):
    result = sce.solve(PEOPLE, 1, 1, constraint="apart:candidates=jo,ann,smith", withdraw="Smith")
    sce.write_result(tmp_path / "page.html", result, PEOPLE)
    assert "At most one of Jo and Ann serves in a term." in (tmp_path / "page.html").read_text()
