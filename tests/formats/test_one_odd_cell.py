"""One damaged cell gives the election that the table now shows, or a question about that cell."""

import os
import random
import re

import pytest

import sce_core as sce
from tests.formats.habits import DETAILS, VOTERS
from tests.formats.helpers import approvals, as_csv, rankings, votes

pytestmark = pytest.mark.filterwarnings("ignore::sce_core.SceWarning")

TABLES = 1500 if os.environ.get("HYPOTHESIS_PROFILE") == "deep" else 40
POOLS = [
    ["Ondine", "Piet", "Rumi", "Tavi", "Ulla", "Vito"],
    ["Ada Moss", "Ben Ray", "Cleo Fox", "Dev Roy", "Zoë O'Neil"],
]


class Layout:
    """Writes ballots as cells, and reads them as someone would who knows the layout.

    `read` raises KeyError or ValueError for a cell that means nothing.
    """

    ranked = False

    def __init__(self, rng, names):
        self.names = names
        self.known = dict(zip(names, names, strict=True))
        self.yes, self.no = rng.choice([("x", ""), ("Yes", "No"), ("1", "0"), ("✔", "")])
        self.joint = rng.choice([", ", ";", "; "])

    def rows(self, ballots):
        return [[self.cells(ballot)] for ballot in ballots]

    def ballots(self, rows):
        return [self.read(row) for _, row in rows]

    def mark(self, cell):
        return {self.yes: True, self.no: False, "": False}[cell]


class Marks(Layout):
    def header(self):
        return self.names

    def cells(self, ballot):
        return [self.yes if name in ballot else self.no for name in self.names]

    def read(self, row):
        return [name for name, cell in zip(self.names, row, strict=True) if self.mark(cell)]


class Ranks(Marks):
    ranked = True

    def cells(self, ballot):
        return [str(ballot.index(name) + 1) if name in ballot else "" for name in self.names]

    def read(self, row):
        ranks = {name: int(cell) for name, cell in zip(self.names, row, strict=True) if cell}
        return sorted(ranks, key=ranks.get)


class Lists(Layout):
    def header(self):
        return ["Who should serve?"]

    def cells(self, ballot):
        return [self.joint.join(name for name in self.names if name in ballot)]

    def read(self, row):
        return [self.known[name] for name in row[0].split(self.joint) if name]


class Arrows(Lists):
    ranked = True

    def cells(self, ballot):
        self.joint = " > "
        return [self.joint.join(ballot)]


class Choices(Layout):
    ranked = True

    def header(self):
        return [f"Choice {n + 1}" for n in range(len(self.names))]

    def cells(self, ballot):
        return ballot + [""] * (len(self.names) - len(ballot))

    def read(self, row):
        return [self.known[cell] for cell in row if cell]


class LongRanks(Layout):
    ranked = True

    def header(self):
        return ["voter", "candidate", "rank"]

    def rows(self, ballots):
        own = zip(VOTERS, ballots, strict=False)
        return [[[who, name, str(n)] for n, name in enumerate(b, 1)] for who, b in own]

    def ballots(self, rows):
        found = {}
        for number, (who, name, vote) in rows:
            if who != VOTERS[number]:
                raise ValueError(who)
            own = found.setdefault(who, [])
            own += [self.known[name]] * self.counts(vote)
        return list(found.values())

    def counts(self, vote):
        return bool(vote and int(vote))


class LongMarks(LongRanks):
    ranked = False

    def header(self):
        return ["voter", "candidate", "vote"]

    def rows(self, ballots):
        return [
            [[who, name, self.yes if name in ballot else self.no] for name in self.names]
            for who, ballot in zip(VOTERS, ballots, strict=False)
        ]

    def counts(self, vote):
        return self.mark(vote)


LAYOUTS = [Marks, Ranks, Lists, Arrows, Choices, LongRanks, LongMarks]


def drawn(rng, kind):
    """A layout, the cells round the votes, the header, and each row with its voter's number."""
    pool = rng.choice(POOLS)
    names = rng.sample(pool, rng.randint(3, len(pool)))
    # Everyone is chosen so often that a slip in a name can be told.
    ballots = [rng.sample(names, rng.randint(1, len(names))) for _ in range(rng.randint(3, 6))]
    ballots += [
        [name for name in rng.sample(names, len(names)) if name != out] for out in names[:4]
    ]
    ballots.append(names)
    layout = kind(rng, names)
    tool = (
        "none" if issubclass(kind, LongRanks) else rng.choice([t for t in DETAILS if t != "none"])
    )
    before, after = DETAILS[tool]
    rows = [
        (n, [*(f(n) for f in before.values()), *row, *(f(n) for f in after.values())])
        for n, own in enumerate(layout.rows(ballots))
        for row in own
    ]
    header = [*before, *layout.header(), *after]
    return layout, slice(len(before), len(header) - len(after)), header, rows


def shown(layout, part, header, rows):
    """The election in these rows, or None if a cell is left over."""
    try:
        if any(any(row[len(header) :]) for _, row in rows):
            return None
        ballots = layout.ballots([(n, row[part]) for n, row in rows])
    except (KeyError, ValueError):
        return None
    return (rankings if layout.ranked else approvals)(ballots, layout.names)


def misspelt(rng, text):
    """One letter more, after the first of a word."""
    places = [match.end() for match in re.finditer(r"\w", text)] or [len(text)]
    at = rng.choice(places)
    return text[:at] + "q" + text[at:]


def written(save, rng, header, rows):
    """The file, with harmless habits, and the number that its first ballot's row has."""
    top = rng.choice([[], [], [["Spring vote"], []]])
    delimiter, encoding = rng.choice(",;\t"), rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    data = as_csv([*top, header, *(row for _, row in rows)], delimiter=delimiter, quoting=1)
    return save(data.decode().encode(encoding)), len(top) + 2


@pytest.mark.parametrize("harm", ["blank", "misspell", "shift"])
@pytest.mark.parametrize("kind", LAYOUTS)
def test_damage_to_one_cell(save, kind, harm):
    for seed in range(TABLES):
        rng = random.Random(seed)
        layout, part, header, rows = drawn(rng, kind)
        right = shown(layout, part, header, rows)
        r = rng.randrange(len(rows))
        row = rows[r][1]
        c = rng.choice([c for c in range(len(row))[part] if row[c]])
        row[c : c + 1] = {
            "blank": [""],
            "misspell": [misspelt(rng, row[c])],
            "shift": ["", row[c]],
        }[harm]
        path, start = written(save, rng, header, rows)
        found = outcome(path)
        if isinstance(found, str):
            columns = range(c, len(row)) if harm == "shift" else [c]
            cells = {sce.Source.cell(start + r, column + 1) for column in columns}
            assert cells & set(re.findall(r"cell [A-Z]+\d+", found)), (seed, found, header, row)
        else:
            slipped = harm == "shift" and row[part.stop]
            now = None if slipped else shown(layout, part, header, rows)
            assert found in (right, now), (seed, header, row)


def outcome(path):
    try:
        return votes(sce.read_election(path))
    except sce.InputError as error:
        return str(error)


HABITS = {
    "semicolons": lambda rows: as_csv(rows, delimiter=";"),
    "tabs": lambda rows: as_csv(rows, delimiter="\t"),
    "utf-16": lambda rows: as_csv(rows).decode().encode("utf-16"),
    "capitals": lambda rows: as_csv([[cell.upper() for cell in row] for row in rows]),
    "small letters": lambda rows: as_csv([[cell.lower() for cell in row] for row in rows]),
    "empty rows": lambda rows: as_csv([each for row in rows for each in (row, [""] * len(row))]),
    "a title": lambda rows: as_csv([["Spring vote"], [], *rows]),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("kind", LAYOUTS)
def test_harmless_habits(read, kind, habit):
    for seed in range(TABLES // 10):
        layout, part, header, rows = drawn(random.Random(seed), kind)
        found = votes(read(HABITS[habit]([header, *(row for _, row in rows)])))
        assert str(found).lower() == str(shown(layout, part, header, rows)).lower(), seed
