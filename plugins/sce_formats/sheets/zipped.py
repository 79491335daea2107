"""The survey of an xlsx or ods workbook, which is XML in a zip archive."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from xml.parsers import expat

from .survey import MAX_UNPACKED, Area, CellCount, Sheet

Attributes = dict[str, str]

_TRUE = ("1", "true")
_REFERENCE = re.compile(r"([A-Za-z]{0,9})([0-9]{0,12})")
# The fewest bytes of XML that put a shared text in a cell, and what a copy costs besides its text.
_LEAST_CELL = len('<c t="s"><v/></c>')
_COPY = 32


def survey(budget: CellCount) -> dict[str, Sheet]:
    """Each sheet by name."""
    with zipfile.ZipFile(io.BytesIO(budget.source.data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED:
            budget.refuse(f"{MAX_UNPACKED // 10**6} MB unpacked")
        parts = _Parts(archive)
        ods = _Ods(budget)
        parts.parse("content.xml", ods.start, ods.characters)
        sheets = ods.sheets | _xlsx(parts, budget, size)
    if not sheets:
        raise ValueError("it has no sheets")
    return sheets


class _Parts:
    """The members of an archive by their last name, as writers differ on the rest."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.members: dict[str, list[zipfile.ZipInfo]] = defaultdict(list)
        for member in archive.infolist():
            self.members[_last(member.filename)].append(member)

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        characters: Callable[[str], None] | None = None,
    ) -> None:
        for member in self.members[name]:
            parser = expat.ParserCreate()
            parser.buffer_text = True
            parser.StartElementHandler = start
            parser.CharacterDataHandler = characters
            parser.EntityDeclHandler = _no_entity
            with self.archive.open(member) as stream:
                while block := stream.read(2**20):
                    parser.Parse(block)
                parser.Parse(b"", True)

    def elements(self, name: str, *tags: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if (tag := tag.rpartition(":")[2]) in tags:
                found.append((tag, attributes))

        self.parse(name, start)
        return found


def _last(path: str) -> str:
    return path.lower().replace("\\", "/").rpartition("/")[2]


def _no_entity(*_: object) -> None:
    raise ValueError("it declares an XML entity")


def _xlsx(parts: _Parts, budget: CellCount, size: int) -> dict[str, Sheet]:
    links = [link for _, link in parts.elements("workbook.xml.rels", "Relationship")]
    targets = {link.get("Id"): _last(link.get("Target", "")) for link in links}
    stores = {targets[x.get("Id")] for x in links if x.get("Type", "").endswith("/sharedStrings")}
    charts = {link.get("Id") for link in links if link.get("Type", "").endswith("/chartsheet")}
    lengths = _shared_lengths(parts, budget, stores | {"sharedstrings.xml"})
    # Most workbooks have no text long enough to be worth counting cell by cell.
    if max(lengths, default=0) * (size // _LEAST_CELL) <= budget.most_text:
        lengths = []
    book = parts.elements("workbook.xml", "sheet", "calcPr")
    settings = next((found for tag, found in book if tag == "calcPr"), {})
    # A program that cannot compute writes 0 for each formula, and leaves one of these.
    pending = settings.get("fullCalcOnLoad") in _TRUE or any(
        settings.get(key, "1") not in _TRUE for key in ("calcOnSave", "calcCompleted")
    )
    sheets = {}
    seen = set()
    for about in (found for tag, found in book if tag == "sheet"):
        link = next((value for key, value in about.items() if key.endswith(":id")), "")
        # A chart has a sheet of its own, whose part may be named as a worksheet's is.
        if link not in targets or link in charts:
            continue
        if targets[link] in seen:
            raise ValueError("two sheets have the same cells")
        seen.add(targets[link])
        scan = _Xlsx(budget, lengths, pending)
        parts.parse(targets[link], scan.start, scan.characters)
        scan.settle()
        sheets[about.get("name", "")] = scan.sheet
    return sheets


def _shared_lengths(parts: _Parts, budget: CellCount, stores: set[str]) -> list[int]:
    lengths: list[int] = []

    def start(tag: str, attributes: Attributes) -> None:
        if (tag := tag.rpartition(":")[2]) == "si":
            lengths.append(0)
        elif tag == "sst":
            if lengths:
                raise ValueError("it has two tables of shared text")
            budget.check_cells(int(attributes.get("uniqueCount", 0)))

    def characters(text: str) -> None:
        if lengths:
            lengths[-1] += len(text.encode())

    for store in stores:
        parts.parse(store, start, characters)
    return lengths


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) < 10):
        raise ValueError(f"{letters[:30]!r} is not a column")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


def _area(reference: str) -> Area:
    corners = [_REFERENCE.fullmatch(end) for end in reference.replace("$", "").split(":")]
    spots = [(int(match[2]), _column(match[1])) for match in corners if match]
    return Area(*spots[0], *spots[-1])


class _Xlsx:
    """Follows the rows and cells of one sheet."""

    def __init__(self, budget: CellCount, lengths: list[int], pending: bool) -> None:
        self.budget = budget
        self.lengths = lengths
        self.pending = pending
        self.sheet = Sheet()
        self.row = self.column = 0
        self.kind: str | None = None
        self.value: str | None = None
        self.formula = self.watched = self.in_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        self.in_value = False
        if tag == "c":
            if self.watched:
                self.settle()
            self.column += 1
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self.row = int(reference[len(letters) :] or self.row)
                self.column = _column(letters) if letters else self.column
            self.kind = kind = attributes.get("t")
            self.watched = kind == "e" or (kind == "s" and bool(self.lengths))
        elif tag in ("v", "is"):
            if self.row > self.sheet.height or self.column > self.sheet.width:
                self.budget.occupy(self.sheet, self.row, self.column)
            if self.watched:
                self.value = ""
                self.in_value = True
        elif tag == "f":
            # Rules of validation, after the last cell, have formulas too.
            self.formula = self.watched = self.column > 0
        else:
            self._other(tag, attributes)

    def _other(self, tag: str, attributes: Attributes) -> None:
        hidden = attributes.get("hidden") in _TRUE
        if tag == "t":
            self.in_value = self.watched
        elif tag == "row":
            self.settle()
            self.row = int(attributes.get("r") or self.row + 1)
            self.column = 0
            if hidden:
                self.sheet.hidden_rows.append(range(self.row, self.row + 1))
        elif tag == "col" and hidden:
            first, last = int(attributes["min"]), int(attributes["max"])
            self.sheet.hidden_columns.append(range(first, last + 1))
        elif tag == "mergeCell":
            self.sheet.merged.append(_area(attributes["ref"]))
        elif tag in ("conditionalFormatting", "dataValidation", "sparkline"):
            self.settle()
            self.column = 0

    def characters(self, text: str) -> None:
        if self.in_value:
            self.value = f"{self.value or ''}{text}"[:100]

    def settle(self) -> None:
        """Judge the cell that has just ended, if it was one to watch."""
        if not self.watched:
            return
        value = (self.value or "").strip()
        if self.kind == "s" and self.lengths:
            index = int(value) if value.lstrip("+").isdecimal() else 0
            self.budget.add_text(self.lengths[index] if index < len(self.lengths) else 0)
        # Only a formula that gives text can give nothing.
        missing = self.value is None or not (value or self.kind in ("str", "inlineStr"))
        if self.kind == "e" or (self.formula and missing):
            self.budget.occupy(self.sheet, self.row, self.column)
            self.sheet.faults.append(Area.at(self.row, self.column))
        elif self.formula and self.pending and value in ("", "0") and self.kind != "s":
            self.sheet.placeholders.append(Area.at(self.row, self.column))
        elif self.formula:
            self.sheet.computed = True
        self.value = None
        self.formula = False
        self.watched = False


class _Ods:
    """Follows the tables of content.xml, where one element may stand for many equal cells."""

    def __init__(self, budget: CellCount) -> None:
        self.budget = budget
        self.sheets: dict[str, Sheet] = {}
        self.sheet = Sheet()
        self.row = self.column = self.declared = 0
        self.height = self.copies = 1
        self.awaited = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "text:p":
            self.budget.add_text(self.copies)
            if self.awaited:
                # The formula has been computed after all, and gives no text.
                self.awaited = False
                self.sheet.faults.pop()
        elif tag == "text:s":
            self.budget.add_text(_times(attributes, "text:c") * self.copies)
        elif tag == "table:table-row":
            self.height = _times(attributes, "table:number-rows-repeated")
            self.row = self.row + self.height
            self.column = 0
            if attributes.get("table:visibility", "visible") != "visible":
                self.sheet.hidden_rows.append(range(self.row - self.height + 1, self.row + 1))
        elif tag == "table:table-column":
            first = self.declared + 1
            self.declared += _times(attributes, "table:number-columns-repeated")
            if attributes.get("table:visibility", "visible") != "visible":
                self.sheet.hidden_columns.append(range(first, self.declared + 1))
        elif tag == "table:table" and "table:name" in attributes:
            self.sheet = self.sheets[attributes["table:name"]] = Sheet()
            self.row = self.column = self.declared = 0
            self.copies = 1
            self.awaited = False

    def _cell(self, attributes: Attributes) -> None:
        self.copies = 1
        self.awaited = False
        left = self.column + 1
        if not attributes:
            self.column = left
            return
        width = _times(attributes, "table:number-columns-repeated")
        self.column += width
        formula = attributes.get("table:formula", "")
        valued = "office:value-type" in attributes or any(k.endswith("value") for k in attributes)
        if not (valued or formula):
            return
        self.budget.occupy(self.sheet, self.row, self.column)
        self.copies = width * self.height
        if formula or attributes.get("office:value-type") != "float":
            self.characters(formula + attributes.get("office:string-value", ""))
            self.budget.add_text(_COPY * (self.copies - 1))
        top = self.row - self.height + 1
        if not valued or attributes.get("calcext:value-type") == "error":
            self.awaited = not valued and "calcext:value-type" not in attributes
            self.sheet.faults.append(Area(top, left, self.row, self.column))
        if (
            "table:number-rows-spanned" in attributes
            or "table:number-columns-spanned" in attributes
        ):
            bottom = self.row + _times(attributes, "table:number-rows-spanned") - 1
            right = left + _times(attributes, "table:number-columns-spanned") - 1
            self.sheet.merged.append(Area(top, left, bottom, right))

    def characters(self, text: str) -> None:
        self.budget.add_text(len(text.encode()) * self.copies)


def _times(attributes: Attributes, key: str) -> int:
    return max(int(attributes[key]), 1) if key in attributes else 1
