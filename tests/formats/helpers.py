"""Writing files as other programs would, and comparing what is read from them."""

import csv
import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

import sce_core as sce

SAMPLES = Path(__file__).parent / "samples"
PEOPLE = ["Ann", "Bo", "Cy", "Zoë"]
WEIGHTS = [2, 1, 3, 1, 1200]

APPROVALS = [["Ann", "Cy"], ["Bo"], ["Ann", "Bo", "Zoë"], [], ["Cy", "Zoë"]]
TIED = [PEOPLE, ["Bo", "Ann"], [["Cy", "Zoë"], "Ann"], [], ["Zoë", "Cy", "Bo"]]
CHOICES = [PEOPLE[:3], ["Bo", "Ann"], ["Cy", "Zoë", "Ann"], [], ["Zoë", "Cy", "Bo"]]
TREES = 'Benches; the "long" ones', "Café", "Trees"


def votes(election):
    """An election by names alone, whatever its ids and the order of its candidates."""
    matrix = election.approvals if election.kind == "approval" else election.positions
    names = [election.names[key] for key in election.candidates]
    ballots = (sorted(zip(names, row, strict=True)) for row in matrix.tolist())
    return election.kind, sorted(zip(ballots, election.weights.tolist(), strict=True))


def approvals(ballots, candidates=None, weights=None):
    return votes(sce.Election.from_approvals(ballots, candidates, weights))


def rankings(ballots, candidates=None, weights=None):
    return votes(sce.Election.from_rankings(ballots, candidates, weights))


MEANING = {
    **dict.fromkeys(
        ["marks.csv", "list.csv", "turned.csv", "club.cat", "legacy.toc"],
        approvals(APPROVALS, PEOPLE, WEIGHTS),
    ),
    **dict.fromkeys(["ranks.csv", "club.toi", "club.blt"], rankings(TIED, PEOPLE, WEIGHTS)),
    "choices.csv": rankings(CHOICES, PEOPLE, WEIGHTS),
    "town.pb": approvals([TREES[::2], [TREES[1]], [], TREES[::2]], TREES),
}
TABLES = [name for name in MEANING if name.endswith(".csv")]


def sample(name):
    return (SAMPLES / name).read_text("utf-8")


def cells(name):
    return list(csv.reader(sample(name).splitlines()))


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(*sheets, edit=lambda sheet: None):
    """Each sheet is its name and its rows. Digits become numbers, as when they are typed."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "strings_to_numbers": True}) as book:
        for name, rows in sheets:
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            edit(sheet)
    return data.getvalue()


def as_xls(*sheets, edit=lambda sheet: None):
    data, book = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets:
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.write(down, across, int(cell) if cell.isdigit() else cell)
        edit(sheet)
    book.save(data)
    return data.getvalue()


def as_ods(rows, more=""):
    def cell(text):
        if text.isdigit():
            return f'<table:table-cell office:value-type="float" office:value="{text}"/>'
        if not text:
            return "<table:table-cell/>"
        inner = f"<text:p>{escape(text)}</text:p>"
        return f'<table:table-cell office:value-type="string">{inner}</table:table-cell>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Votes">{body}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def patched(workbook, member, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[member]
    return zipped(members | {member: members[member].replace(old, new)})
