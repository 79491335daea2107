"""What the values of a workbook do not show, in xlsx, xls and ods."""

import random
import re
import struct
import warnings

import pytest
import xlwt

import sce_core as sce
from sce_formats.sheets import binary, workbook
from sce_formats.sheets.survey import CellCount
from tests.formats.helpers import MEANING, as_ods, as_xls, as_xlsx, cells, patched, votes

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")

GRID = [["voter", "Ann", "Bo", "Cy"], ["Kim", "x", "", ""], ["Lou", "", "x", "x"]]
OTHER = [GRID[0], ["sample", "", "", "x"]]
ERROR = workbook.ERROR


def rows_of(data, **arguments):
    source = sce.Source(name="a", data=data).configure(**arguments)
    return [",".join(row) for row in next(iter(workbook.sheets(source).values()))]


def ods_with(*rows):
    """GRID, and then rows of cells that are each their attributes and their text."""

    def cell(attributes, text):
        typed = 'office:value-type="string"' * bool(text)
        inner = f"<text:p>{text}</text:p>" * (text is not None)
        return f"<table:table-cell {typed} {attributes}>{inner}</table:table-cell>"

    more = ("".join(cell(*each) for each in row) for row in rows)
    return as_ods(GRID, "".join(f"<table:table-row>{row}</table:table-row>" for row in more))


@pytest.mark.parametrize("name", ["marks.csv", "ranks.csv", "list.csv", "choices.csv"])
def test_xls(read, name):
    assert votes(read(as_xls(("Votes", cells(name))), "a.xls")) == MEANING[name]


@pytest.mark.parametrize("write", [as_xlsx, as_xls])
def test_rows_and_columns_keep_their_places(write):
    assert rows_of(write(("A", [[], [], ["", "", "a"], ["", "b"]]))) == [",,", ",,", ",,a", ",b,"]


def test_a_rich_text_cell_of_xls_is_read():
    data = as_xls(("A", [["a"]]), edit=lambda sheet: sheet.write(0, 1, 0.123456789))
    # xlwt writes no RString record, so one of the same length takes the place of the Number.
    at = data.index(struct.pack("<4H", 0x203, 14, 0, 1))
    rich = struct.pack("<6HB3sH", 0xD6, 14, 0, 1, 0, 3, 0, b"yes", 0)
    assert rows_of(data[:at] + rich + data[at + len(rich) :]) == ["a,yes"]


def test_the_links_of_strict_xlsx_are_followed():
    usual = b"schemas.openxmlformats.org/officeDocument/2006/relationships"
    strict = b"purl.oclc.org/ooxml/officeDocument/relationships"
    assert rows_of(patched(as_xlsx(("A", [["a", "b"]])), "_rels/.rels", usual, strict)) == ["a,b"]


def test_the_shared_texts_of_xls_are_measured_across_records():
    rng = random.Random(1)
    texts = [f"{n}" + rng.choice("aж") * rng.choice([1, 900, 9000]) + "." for n in range(30)]
    budget = CellCount(sce.Source(name="a", data=as_xls(("A", [texts, texts]))))
    sizes = []
    budget.add_text = sizes.append
    binary.survey(budget)
    assert sizes == [len(text) * (2 if text.isascii() else 3) for text in texts] * 2


def hide(name):
    def edit(sheet):
        if sheet.name == name and isinstance(sheet, xlwt.Worksheet):
            sheet.visibility = 1
        elif sheet.name == name:
            sheet.hide()

    return edit


@pytest.mark.parametrize(("write", "file"), [(as_xlsx, "a.xlsx"), (as_xls, "a.xls")])
@pytest.mark.parametrize(("name", "first"), [("Ballots", [["Read me"]]), ("Raw", OTHER)])
def test_a_hidden_sheet_that_could_be_meant_is_asked_about(read, write, file, name, first):
    book = write(("Example", first), (name, GRID), edit=hide(name))
    with pytest.raises(sce.AmbiguityError) as caught:
        read(book, file)
    assert read(book, file, **caught.value.ambiguity.choices[-1].options).voters == 2


def test_a_hidden_table_behind_instructions_is_offered(read):
    book = as_xlsx(("Read me", [["Instructions"]]), ("Data", GRID), edit=hide("Data"))
    with pytest.raises(sce.AmbiguityError) as caught:
        read(book, "a.xlsx")
    assert [choice.options for choice in caught.value.ambiguity.choices] == [{"sheet": "Data"}]


def test_a_sheet_that_holds_no_roster_is_not_offered(save):
    wishes = [["candidate", "Mon", "Tue"], ["Ann", "no", ""]]
    book = as_xlsx(("Notes", [["Ask Bo"]]), ("Roster", wishes), edit=hide("Roster"))
    with pytest.raises(sce.AmbiguityError) as caught:
        sce.read_roster(save(book, "a.xlsx"), sce.Election.from_approvals([["Ann"], ["Bo"]]))
    assert [choice.options for choice in caught.value.ambiguity.choices] == [{"sheet": "Roster"}]


def test_a_hidden_sheet_in_ods(read):
    style = (
        b'<office:automatic-styles><style:style style:name="h" style:family="table">'
        b'<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
    )
    book = patched(as_ods(GRID), "content.xml", b"<office:body>", style + b"<office:body>")
    book = patched(book, "content.xml", b'"Votes"', b'"Votes" table:style-name="h"')
    with pytest.raises(sce.AmbiguityError, match="--sheet Votes"):
        read(book, "a.ods")
    assert read(book, "a.ods", sheet="Votes").voters == 2


def test_a_hidden_menu_is_only_mentioned(read):
    book = as_xlsx(("Votes", GRID), ("Menu", [["Ann"], ["Bo"]]), edit=hide("Menu"))
    with pytest.warns(sce.SceWarning, match="Hidden, and not read: 'Menu'"):
        assert read(book, "a.xlsx").voters == 2


def hide_in_xlsx(sheet):
    sheet.set_row(1, None, None, {"hidden": True})
    sheet.set_column(3, 9, None, None, {"hidden": True})


def hide_in_xls(sheet):
    sheet.row(1).hidden = sheet.col(3).hidden = True


def hidden_in_ods():
    gone, row = b' table:visibility="collapse"', b"<table:table-row>"
    kim = b'<table:table-cell office:value-type="string"><text:p>Kim'
    book = patched(as_ods(GRID), "content.xml", row + kim, row[:-1] + gone + b">" + kim)
    columns = b'<table:table-column table:number-columns-repeated="3"/><table:table-column%s/>'
    return patched(book, "content.xml", b'"Votes">', b'"Votes">' + columns % gone)


@pytest.mark.parametrize(
    "book",
    [
        lambda: as_xlsx(("A", GRID), edit=hide_in_xlsx),
        lambda: as_xls(("A", GRID), edit=hide_in_xls),
        hidden_in_ods,
    ],
)
def test_hidden_rows_and_columns(book):
    with pytest.warns(sce.SceWarning, match=r"hidden row \(2\) and 1 hidden column \(D\)"):
        assert rows_of(book()) == rows_of(book(), hidden="keep") == [",".join(r) for r in GRID]
    assert rows_of(book(), hidden="skip") == ["voter,Ann,Bo,", ",,,", "Lou,,x,"]


def formulas(*values):
    def edit(sheet):
        for column, value in enumerate(values):
            sheet.write_formula(3, column, "=B2", None, value)

    return as_xlsx(("A", GRID), edit=edit)


@pytest.mark.parametrize(
    "book",
    [
        lambda: formulas(0),
        lambda: formulas(""),
        lambda: formulas("#N/A"),
        lambda: patched(formulas("x"), "xl/worksheets/sheet1.xml", b"<v>x</v>", b""),
        lambda: as_xls(("A", GRID), edit=lambda s: s.write(3, 0, xlwt.Formula("B2"))),
        lambda: as_xls(("A", GRID), edit=lambda s: s.row(3).set_cell_error(0, "#REF!")),
        lambda: ods_with([('table:formula="of:=[.B2]"', None)]),
        lambda: ods_with([('calcext:value-type="error" table:formula="of:=1/0"', "#DIV/0!")]),
    ],
)
def test_errors_and_uncomputed_formulas_are_not_blanks(book):
    assert rows_of(book())[3] == f"{ERROR},,,"


def test_computed_formulas_are_read():
    computed = patched(formulas(0), "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    assert rows_of(computed)[3] == "0,,,"
    assert rows_of(ods_with([("", "Max"), ('table:formula="of:=[.C2]"', "")]))[3] == "Max,,,"
    with pytest.warns(sce.SceWarning, match="cell B4: .*0 may not be its value"):
        assert rows_of(formulas(1, 0))[3] == "1,0,,"


def merged(write, rows, *areas):
    def edit(sheet):
        for top, left, bottom, right in areas:
            if write is as_xls:
                sheet.write_merge(top, bottom, left, right, rows[top][left])
            else:
                sheet.merge_range(top, left, bottom, right, rows[top][left])

    return write(("A", rows), edit=edit)


@pytest.mark.parametrize("write", [as_xlsx, as_xls])
@pytest.mark.parametrize(
    ("typed", "areas", "meant"),
    [
        ("who,Mon,Tue/Ann,no,", [(1, 1, 1, 2)], "who,Mon,Tue/Ann,no,no"),
        ("who,Mon/Ann,no/Bo,", [(1, 1, 2, 1)], "who,Mon/Ann,no/Bo,no"),
        ("Ann,Bo/x,/,x", [(1, 0, 1, 1)], "Ann,Bo/x,x/,x"),
        # A title, a heading over a group, a remark, and a ballot that is two rows high.
        ("Vote,,/who,Ann,Bo/Kim,x,", [(0, 0, 0, 2)], None),
        (",People,/who,Ann,Bo/Kim,x,", [(0, 1, 0, 2)], None),
        ("who,Ann,Bo/Kim,x,/Checked,,", [(2, 0, 2, 2)], None),
        ("who,Ann/Kim,x/,/Lou,", [(1, 0, 2, 0), (1, 1, 2, 1)], None),
    ],
)
def test_merged_cells(write, typed, areas, meant):
    book = merged(write, [row.split(",") for row in typed.split("/")], *areas)
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        assert "/".join(rows_of(book)) == (meant or typed)
    assert len(told) == bool(meant)


def test_merged_cells_in_ods():
    book = ods_with([("", "Max"), ('table:number-columns-spanned="2"', "x")])
    with pytest.warns(sce.SceWarning, match="cell B4: The merged cell 'x'"):
        assert rows_of(book)[3] == "Max,x,x,"


@pytest.mark.filterwarnings("ignore::sce_core.SceWarning")
def test_a_damaged_xls_is_read_or_refused():
    rng, whole, refused = random.Random(2), as_xls(("A", GRID)), 0
    for _ in range(150):
        data = bytearray(whole)
        for _ in range(3):
            data[rng.randrange(8, 2200)] = rng.randrange(256)
        try:
            workbook.sheets(sce.Source(name="a.xls", data=bytes(data)))
        except sce.SceError as error:
            refused += bool(re.match(r"a\.xls", str(error)))
    assert 0 < refused < 150
