"""From bytes to cells: code pages, and stray quotation marks and separators."""

import pytest

import sce_core as sce
from sce_formats.sheets import delimited

pytestmark = pytest.mark.filterwarnings("error::sce_core.SceWarning")


def rows_of(text, **arguments):
    source = sce.Source(name="a", data=text.replace("/", "\n").encode(), arguments=arguments)
    return ["|".join(row) for row in delimited.rows(source) if row]


@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize(
    "text",
    [
        'who|A|B|note/v1|x||"/v2||x|"/v3|x|x|',
        'who|A|B|note/v1|x||"tall/v2||x|/v3|x|x|6 ft 2"',
        'who|A|note/v1|x|"/v2||"',
        'who|A|B/"Kim|x|/Lou||x',
    ],
)
def test_stray_quotes_do_not_swallow_rows(text, mark):
    with pytest.raises(sce.AmbiguityError, match="line 2") as caught:
        rows_of(text.replace("|", mark))
    stray, *paired = caught.value.ambiguity.choices
    assert rows_of(text.replace("|", mark), **stray.options) == text.split("/")
    for choice in paired:
        assert len(rows_of(text.replace("|", mark), **choice.options)) < len(text.split("/"))


@pytest.mark.parametrize("cell", ["Ann/Bo", "Lee, Ann/Ray, Bo", "fine/but, well, late", "a//b"])
def test_a_cell_of_several_lines_needs_no_answer(cell):
    expected = ["who|A|note", f"v1|x|{cell}".replace("/", "\n")]
    assert rows_of(f'who,A,note/v1,x,"{cell}"') == expected
    assert rows_of(f'who,A,note/v1,x,"{cell}"', quotes="stray") == expected


@pytest.mark.parametrize("row", ["v2;;x", "v2\t\tx", '"v2,,x"', "v2;;x,,"])
def test_a_row_with_another_separator_is_split(row):
    with pytest.warns(sce.SceWarning, match="line 3: This row is one cell"):
        assert rows_of(f"who,A,B/v1,x,/{row}/v3,x,x")[2] == "v2||x"


def text_of(names, page, **fields):
    return sce.Source(name="a", data=f"voter,{names}".encode(page), **fields).text()[6:]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", "Zoë"),
        ("cp1252", "Søren,Åsa,Bjørn,José Muñoz,François,João,Jürgen Groß,O’Neil"),
        ("cp1252", "£5,20°,½ day,it’s – fine…"),
        ("cp1250", "Jiří Dvořák,Tomáš Černý"),
        ("cp1250", "Petrović,Kovačić"),
        ("cp1254", "Ayşe Yılmaz,Çağla Şahin"),
        ("cp1257", "Jānis Bērziņš,Līga Kalniņa"),
        ("cp1251", "Ольга,Иван,да,нет"),
        ("cp1253", "Μαρία,Γιώργος,Νίκος"),
        ("cp1255", "דוד כהן,שרה לוי,אברהם"),
        ("cp1256", "محمد علي,فاطمة,خالد"),
        ("cp874", "สมชาย ใจดี,สุดา,ประเสริฐ"),
        ("cp932", "田中,鈴木,佐藤"),
        ("gbk", "王伟,李娜,张敏,刘洋,陈静"),
        ("cp950", "陳志明,林淑芬,黃俊傑,張雅婷"),
        ("mac_roman", "Jürgen Müller,René"),
    ],
)
def test_a_code_page_is_told_by_its_spelling(page, names):
    with pytest.warns(sce.SceWarning, match="code page .*--encoding"):
        assert text_of(names, page) == names


@pytest.mark.parametrize(("page", "names"), [("gbk", "李娜,刘丽"), ("cp949", "김민,이서")])
def test_a_code_page_that_cannot_be_told_is_asked_for(page, names):
    with pytest.raises(sce.AmbiguityError) as caught:
        text_of(names, page, role="roster")
    choices = caught.value.ambiguity.choices
    [right] = [choice for choice in choices if choice.label == names.replace(",", ", ")]
    assert right.flags == f"--roster-encoding {page}"
    for choice in choices:
        assert text_of(names, page, **choice.options).replace(",", ", ") == choice.label
