"""What is past a limit is refused before memory is spent on it."""

import io
import tracemalloc
import zipfile

import pytest

import sce_core as sce
from tests.formats.helpers import as_ods, as_xls, as_xlsx, patched

ROWS = [["Ann", "Bo"], ["1", "0"]]


def far_cell():
    book, sheet = as_xlsx(("Votes", ROWS)), "xl/worksheets/sheet1.xml"
    return patched(book, sheet, b'<c r="B2">', b'<c r="XFD1048576">')


def repeated_cell():
    return as_ods(
        ROWS,
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
        "</table:table-row>",
    )


def shared_text():
    rows = b'<row><c t="s"><v>0</v></c></row>' * 20_000
    book = as_xlsx(("Votes", [["a" * 32_000]]))
    return patched(book, "xl/worksheets/sheet1.xml", b"</sheetData>", rows + b"</sheetData>")


def shared_text_in_xls():
    return as_xls(("Votes", [["ж" * 32_000] * 20] * 100))


def one_sheet_twice():
    book = as_xlsx(("A", ROWS), ("B", ROWS))
    return patched(book, "xl/_rels/workbook.xml.rels", b"sheet2.xml", b"sheet1.xml")


def repeated_text(text, times):
    row = f'<table:table-row table:number-rows-repeated="{times}">'
    cell = (
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    )
    return as_ods(ROWS, f"{row}{cell}</table:table-row>")


def far_cells_in_xls():
    return as_xls(("A", ROWS), ("B", ROWS), edit=lambda sheet: sheet.write(65535, 255, 1))


def huge_member():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "<sst/>")
        archive.infolist()[0].file_size = 3 * 10**9
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.soc", lambda: "# NUMBER ALTERNATIVES: 1000000000\n1: 1\n"),
        ("a.soc", lambda: "1000000000\n1,Ann\n"),
        ("a.blt", lambda: "1000000000 1\n1 1 0\n0\n"),
        ("a.csv", lambda: "a," * 1_000_000),
        ("a.csv", lambda: f"Ann,Bo,weight\nx,,{2**53}\n,x,1\n"),
        ("a.xlsx", far_cell),
        ("a.xlsx", huge_member),
        ("a.xlsx", shared_text),
        ("a.xls", shared_text_in_xls),
        ("a.xls", far_cells_in_xls),
        ("a.ods", repeated_cell),
        ("a.ods", lambda: repeated_text("a" * 32_000, 20_000)),
        ("a.ods", lambda: repeated_text('<text:s text:c="600000000"/>', 1)),
    ],
)
def test_refused_in_little_memory(save, name, content):
    path = save(content(), name)
    tracemalloc.start()
    try:
        with pytest.raises(sce.TooLargeError, match=name):
            sce.read_election(path)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


def test_cells_are_not_counted_once_and_loaded_twice(read):
    with pytest.raises(sce.InputError, match="two sheets have the same cells"):
        read(one_sheet_twice(), "a.xlsx")


def test_file_size(tmp_path):
    with open(tmp_path / "big.csv", "wb") as stream:
        stream.truncate(300_000_001)
    with pytest.raises(sce.TooLargeError, match="300 MB"):
        sce.read_election(tmp_path / "big.csv")


def test_empty_rows_to_the_end_of_a_sheet_cost_nothing(read):
    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    assert read(as_ods(ROWS, padding), "a.ods").voters == 1
