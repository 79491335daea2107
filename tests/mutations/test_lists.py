"""The lists of mutations keep up with the source."""

from tests.mutations import ROOT, listed, premises


def test_every_mutation_still_applies():
    stale = [
        (mutation.file, mutation.old)
        for _, mutation in listed("MUTATIONS")
        if not (ROOT / mutation.file).exists()
        or (ROOT / mutation.file).read_text().count(mutation.old) != 1
    ]
    assert stale == []


def unanswered_premises():
    entries = [entry for name in ("MUTATIONS", "UNBROKEN") for _, entry in listed(name)]
    sources = [path for top in ("sce_core", "plugins") for path in (ROOT / top).rglob("*.py")]
    return [
        (file, comment)
        for file in sorted(path.relative_to(ROOT).as_posix() for path in sources)
        for comment in premises(file)
        if not any(entry.file == file and entry.premise in comment for entry in entries)
    ]


def test_every_premise_has_a_mutation_or_a_reason_for_none():
    assert any(premises(mutation.file) for _, mutation in listed("MUTATIONS"))
    assert unanswered_premises() == []
