"""Writing then reading gives the same election; damage gives an election or an SceError."""

import warnings
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sce_core as sce
from tests.formats import helpers
from tests.formats.helpers import as_csv, as_ods, as_xlsx, votes

NAMES = ["Ann Lee", "Bo", "Zoë", "O'Neil", "李明", "Пётр", 'Di "D" Roy', "=Eve", "Fay: #1", "<b>"]
SAVERS = {
    "a.csv": as_csv,
    "a.tsv": lambda rows: as_csv(rows, delimiter="\t"),
    "b.csv": lambda rows: as_csv(rows, delimiter=";"),
    "a.ods": as_ods,
}


@st.composite
def elections(draw):
    """Names, strict rankings of some of them, and weights. Everyone is on some ballot."""
    rng = draw(st.randoms(use_true_random=True))
    names = rng.sample(NAMES, rng.randint(2, len(NAMES)))
    ballots = [rng.sample(names, rng.randint(0, len(names))) for _ in range(rng.randint(1, 12))]
    ballots += [rng.sample(names, len(names)), [names[0]], [names[1]]]
    return names, ballots, [rng.choice([1, 2, 77, 2**40 + 1]) for _ in ballots]


def table(headings, rows, weights):
    body = zip(rows, weights, strict=True)
    return [
        ["voter", *headings, "weight"],
        *([f"v{n}", *r, str(w)] for n, (r, w) in enumerate(body)),
    ]


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
@given(elections(), st.sampled_from(list(SAVERS)))
def test_tables_round_trip(read, election, file):
    names, ballots, weights = election
    approved = helpers.approvals(ballots, names, weights)
    ranked = helpers.rankings(ballots, names, weights)
    marks = [["x" * (name in ballot) for name in names] for ballot in ballots]
    ranks = [[str(b.index(name) + 1) if name in b else "" for name in names] for b in ballots]
    for headings, rows, meaning in [
        (names, marks, approved),
        (names, ranks, ranked),
        (["Your picks"], [["; ".join(ballot)] for ballot in ballots], approved),
        (
            [f"Rank {n + 1}" for n in range(len(names))],
            [ballot + [""] * (len(names) - len(ballot)) for ballot in ballots],
            ranked,
        ),
    ]:
        assert votes(read(SAVERS[file](table(headings, rows, weights)), file)) == meaning
    turned = list(zip(*table(names, marks, weights), strict=True))
    assert votes(read(SAVERS[file](turned), file, transpose=True)) == approved


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
@given(elections())
def test_text_formats_round_trip(read, election):
    names, ballots, weights = election
    ids = [[str(names.index(name) + 1) for name in ballot] for ballot in ballots]
    pairs = list(zip(weights, ids, strict=True))
    header = [f"# ALTERNATIVE NAME {n}: {name}" for n, name in enumerate(names, 1)]
    soi = [*header, *(f"{w}: {','.join(ballot)}" for w, ballot in pairs)]
    cat = [*header, *(f"{w}: {{{','.join(ballot)}}},{{}}" for w, ballot in pairs)]
    blt = [f"{len(names)} 1", *(f"{w} {' '.join(b)} 0" for w, b in pairs), "0", *names, "Title"]
    ranked = helpers.rankings(ballots, names, weights)
    assert votes(read("\n".join(soi), "a.soi")) == ranked
    assert votes(read("\n".join(blt), "a.blt")) == ranked
    assert votes(read("\n".join(cat), "a.cat")) == helpers.approvals(ballots, names, weights)
    pb = [
        ["META"],
        ["key", "value"],
        ["vote_type", "ordinal"],
        ["PROJECTS"],
        ["project_id", "name"],
    ]
    pb += [*enumerate(names, 1), ["VOTES"], ["voter_id", "vote"]]
    pb += [[n, ",".join(ballot)] for n, ballot in enumerate(ids)]
    assert votes(read(as_csv(pb, delimiter=";"), "a.pb")) == helpers.rankings(ballots, names)


FILES = {name: helpers.sample(name).encode() for name in helpers.MEANING}
FILES |= {"a.xlsx": as_xlsx(("Votes", helpers.cells("ranks.csv")))}
FILES |= {"a.ods": as_ods(helpers.cells("list.csv"))}
SPLINTERS = [b'"', b",", b";", b"\n", b"\t", b" ", b"{", b"}", b"=", b"-", b"0", b"1", b"x", b"\0"]
SPLINTERS += [b"\xff", b"9" * 5000, b"#", b":", b".", "²".encode(), "٣".encode(), b""]
OPTIONS = [{"transpose": True}, {"numbers": "ratings"}, {"decimal": "comma"}, {"header_row": 2}]
OPTIONS += [{"layout": layout} for layout in ("grid", "list", "choices")] + [{}] * 7


@settings(max_examples=settings.default.max_examples * 2)
@given(st.randoms(use_true_random=True))
def test_damage(read, rng):
    for name, sound in FILES.items():
        data = bytearray(sound)
        for _ in range(rng.randint(1, 4)):
            start = rng.randint(0, len(data))
            data[start : start + rng.choice([0, 0, 1, 1, 5, 40, 400])] = rng.choice(SPLINTERS)
        # Not PluginError: that is how a crash in a reader would show.
        with warnings.catch_warnings(action="ignore"), suppress(sce.InputError, sce.TooLargeError):
            assert read(bytes(data), name, **rng.choice(OPTIONS)).voters > 0
