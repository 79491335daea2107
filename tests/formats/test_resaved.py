"""Every sample means the same however it is saved."""

import csv
import unicodedata

import pytest

import sce_core as sce
from tests.formats.helpers import MEANING, TABLES, as_csv, as_ods, as_xlsx, cells, sample, votes

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")

TEXT = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "ctrl-z": lambda text: (text + "\x1a").encode(),
}
ROWS = {
    "semicolons": lambda rows: as_csv(rows, delimiter=";"),
    "tabs": lambda rows: as_csv(rows, delimiter="\t"),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "sep line": lambda rows: b"sep=|\n" + as_csv(rows, delimiter="|"),
    "fenced": lambda rows: b"```csv\n" + as_csv(rows) + b"```\n",
    "title": lambda rows: as_csv([["Club vote, spring"], [], *rows], delimiter=";"),
    "details": lambda rows: as_csv([["Exported", "2026-03-01"], ["By", "Kim Lee"], *rows]),
    "group row": lambda rows: as_csv([["", "People", "", "More"], *rows]),
    "margins": lambda rows: as_csv([[""] * 9, *(["", r[0], "", *r[1:], ""] for r in rows), [""]]),
    "spaces": lambda rows: as_csv([[f" {cell}\xa0" for cell in row] for row in rows]),
    "remarks": lambda rows: as_csv([[*rows[0], "Remarks"], *([*r, "checked"] for r in rows[1:])]),
    "reversed": lambda rows: as_csv([row[::-1] for row in rows]),
    "nfd": lambda rows: unicodedata.normalize("NFD", as_csv(rows).decode()).encode(),
    "decimals": lambda rows: as_csv([[c + ".0" * c.isdigit() for c in row] for row in rows]),
    "exponents": lambda rows: as_csv(
        [[f"{int(c):.3E}" if c.isdigit() else c for c in row] for row in rows]
    ),
    "xlsx": lambda rows: as_xlsx(("Sheet1", [["Club vote"], [], *rows]), ("Sheet2", [])),
    "ods": as_ods,
}


@pytest.mark.parametrize("way", TEXT)
@pytest.mark.parametrize("name", MEANING)
def test_text(read, name, way):
    election = read(TEXT[way](sample(name)), name.upper(), transpose=name == "turned.csv")
    assert votes(election) == MEANING[name]


@pytest.mark.parametrize("way", ROWS)
@pytest.mark.parametrize("name", TABLES)
def test_tables(read, name, way):
    file = f"votes.{way}" if way in ("xlsx", "ods") else name
    election = read(ROWS[way](cells(name)), file, transpose=name == "turned.csv")
    assert votes(election) == MEANING[name]


@pytest.mark.parametrize("name", MEANING)
def test_a_guessed_code_page_is_announced(read, name):
    data, turned = sample(name).encode("cp1252"), name == "turned.csv"
    with pytest.warns(sce.SceWarning, match="cp1252, which gives '(Zoë|Café)'.*--encoding"):
        assert votes(read(data, name, transpose=turned)) == MEANING[name]
    assert votes(read(data, name, transpose=turned, encoding="cp1252")) == MEANING[name]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Søren Müller", "Inés"]),
        ("cp1250", ["Łukasz Żak", "Michał"]),
        ("cp1251", ["Мария Иванова", "Пётр"]),
        ("cp932", ["さとう たろう", "スズキ 花子"]),
        ("cp949", ["김민준", "이서연 박지훈"]),
    ],
)
def test_code_pages(read, encoding, names):
    with pytest.warns(sce.SceWarning, match="code page"):
        election = read(f"voter,{','.join(names)}\nKim,x,\nLou,,x\n".encode(encoding))
    assert list(election.candidates) == names


def test_a_stray_byte_does_not_garble_the_rest(read):
    with pytest.raises(sce.InputError, match=r"Line 3 is not valid UTF-8.*--encoding"):
        read("voter,Zoë,René\nKim,x,\n".encode() + b"Lo\xefc,,x\n")


@pytest.mark.parametrize("name", ["club.toi", "club.cat", "legacy.toc", "club.blt", "town.pb"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_text_formats_through_a_spreadsheet(read, name, delimiter):
    own = {"town.pb": ";", "club.blt": " "}.get(name, ",")
    rows = [[*row, "", ""] for row in csv.reader(sample(name).splitlines(), delimiter=own)]
    assert votes(read(as_csv(rows, delimiter=delimiter), name)) == MEANING[name]


@pytest.mark.parametrize("name", ["club.toi", "legacy.toc", "club.blt"])
def test_text_formats_under_a_title(read, name):
    with pytest.warns(sce.SceWarning, match="'Spring vote' stands before the header"):
        assert votes(read("Spring vote\n\n" + sample(name), name)) == MEANING[name]
