import pytest

import sce_core as sce


@pytest.mark.parametrize(
    ("words", "text", "said"),
    [
        ("talk,slot", "Members: 1 candidate, 2 terms. Term 3.", "Talks: 1 talk, 2 slots. Slot 3."),
        ("usher,hour", "A member has a term.", "An usher has an hour."),
        ("user,evening", "a member, a term", "a user, an evening"),
        ("MC,unit", "a member, members, a term", "an MC, MCs, a unit"),
        ("deputy,match", "candidates and terms", "deputies and matches"),
        ("person/people,day", "the members' terms' term's", "the people's days' day's"),
        ("term,member", "a member of a term", "a term of a member"),
    ],
)
def test_a_sentence_is_reworded(words, text, said):
    assert sce.Words.parse(words).say(text) == said
    assert str(sce.Words.parse(words)) == words


@pytest.mark.parametrize(
    "text",
    [
        "--terms --candidate member-sum determine remember",
        "members.csv old/terms C:\\term apart:candidates=Ann,member",
        "'a term' and \"member 1\" and `term` and 'Ann's term'",
        "a Long term plan, Term 1",
    ],
)
def test_what_is_no_prose_stays(text):
    assert sce.Words.parse("usher,day").say(text, keep=["Long term plan", "Term 1"]) == text


@pytest.mark.parametrize("text", ["", "talk", "a,b,c", "a,a", "a/,b", "=1,b", "a\nb,c", 3])
def test_bad_words_are_refused(text):
    with pytest.raises(sce.InputError, match="--words takes two"):
        sce.solve(sce.Election.from_approvals([["a"]]), 1, 1, words=text)


def test_words_are_saved_only_when_given():
    election = sce.Election.from_approvals([["a"]])
    plain, worded = (sce.solve(election, 1, 1, words=w) for w in (None, " talk, slot/slots"))
    assert "words" not in plain.to_json()
    assert (worded.to_json()["format"], worded.to_json()["words"]) == (3, "talk,slot")
    assert sce.Result.from_json(worded.to_json()) == worded
    assert sce.solve(election, 1, 1, keep=worded).words == "talk,slot"
    with pytest.raises(sce.InputError, match="damaged: words"):
        sce.Result.from_json(worded.to_json() | {"words": "talk"})
