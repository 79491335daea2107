"""What is past a limit is refused before memory is spent on it."""

import io
import tracemalloc
import zipfile

import pytest

import sce_core as sce
from tests.formats.helpers import as_ods, as_xlsx, patched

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
        ("a.ods", repeated_cell),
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
