"""A look inside a workbook before it is loaded.

Loading lays every sheet out as a full rectangle, so a tiny file could ask for more memory than
there is. It also turns error cells into blanks, which would pass for votes withheld.
"""

import io
import re
import zipfile
from collections import defaultdict
from typing import NoReturn
from xml.parsers import expat

from sce_core import Source, TooLargeError

MAX_UNPACKED = 500_000_000
MAX_CELLS = 20_000_000

Spot = tuple[int, int]
_REFERENCE = re.compile(r"([A-Za-z]{0,9})([0-9]{0,12})")


def faulty_cells(source: Source) -> dict[str, list[Spot]]:
    """By sheet, the cells with an error or an uncomputed formula. Refuses what is too big."""
    scan = _Scan(source)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            scan.refuse(f"{MAX_UNPACKED // 10**6} MB unpacked")
        for member in archive.infolist():
            name = member.filename.lower()
            if name == "content.xml" or (name[:3] == "xl/" and name.endswith((".xml", ".rels"))):
                scan.begin(name.rsplit("/", 1)[-1])
                parser = expat.ParserCreate()
                parser.StartElementHandler = scan.start
                parser.CharacterDataHandler = scan.characters
                parser.EntityDeclHandler = scan.entity
                with archive.open(member) as stream:
                    while block := stream.read(2**20):
                        parser.Parse(block)
    scan.begin("")
    named = {sheet: scan.parts.get(link, "") for sheet, link in scan.links.items()}
    return {**scan.faults, **{sheet: scan.faults[part] for sheet, part in named.items()}}


class _Scan:
    """Follows the rows and cells of xlsx and ods alike. Their element names do not overlap."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.faults: dict[str, list[Spot]] = defaultdict(list)
        self.links: dict[str, str] = {}
        self.parts: dict[str, str] = {}
        self.sheet = ""
        self.row = self.column = self.height = self.width = self.spent = self.text = 0
        self.rows_repeated = self.copies = 1
        self.awaited: Spot | None = None
        self.in_value = self.is_text = False

    def refuse(self, limit: str) -> NoReturn:
        raise TooLargeError(
            f"{self.source.name} is past the limit for a workbook of {limit}. Delete stray cells "
            "far from the table, or save the sheet as CSV."
        )

    def entity(self, *_: object) -> None:
        raise ValueError("it declares an XML entity")

    def begin(self, sheet: str) -> None:
        self._settle()
        self.spent += self.height * self.width
        self.sheet, self.row, self.column, self.height, self.width = sheet, 0, 0, 0, 0
        self.copies = 1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.in_value = tag == "v"
        if tag == "c":
            self._settle()
            self.column += 1
            self._move(attributes.get("r", ""))
            if attributes.get("t") == "e":
                self.faults[self.sheet].append((self.row, self.column))
            self.is_text = attributes.get("t") == "str"
        elif tag in ("v", "is"):
            self._occupy()
        elif tag == "f" and not self.is_text:
            self.awaited = self.row, self.column
        elif tag == "row":
            self.row, self.column = self.row + 1, 0
            self._move(attributes.get("r", ""))
        elif tag == "sst" and int(attributes.get("uniqueCount", 0)) > MAX_CELLS:
            self.refuse(f"{MAX_CELLS:,} cells")
        elif tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            self.links[attributes.get("name", "")] = link
        elif tag == "Relationship" and self.sheet == "workbook.xml.rels":
            part = attributes.get("Target", "").lower().rsplit("/", 1)[-1]
            self.parts[attributes.get("Id", "")] = part
        elif "table" in tag:
            self._start_ods(tag, attributes)

    def _start_ods(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table" and "table:name" in attributes:
            self.begin(attributes["table:name"])
        elif tag == "table-row":
            self.rows_repeated = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self.row, self.column = self.row + self.rows_repeated, 0
        elif tag.endswith("table-cell"):
            repeated = max(int(attributes.get("table:number-columns-repeated", 1)), 1)
            self.column += repeated
            self.copies = 1
            if any(key.endswith(("value", "value-type", "formula")) for key in attributes):
                self.copies = repeated * self.rows_repeated
                self._occupy()
                self.characters(attributes.get("office:string-value", ""))
            if attributes.get("calcext:value-type") == "error":
                self.faults[self.sheet].append((self.row, self.column))

    def characters(self, text: str) -> None:
        if self.in_value:
            self.awaited = None
        self.text += len(text) * self.copies
        if self.text > MAX_UNPACKED:
            self.refuse(f"{MAX_UNPACKED // 10**6} MB unpacked")

    def _settle(self) -> None:
        if self.awaited:
            self.faults[self.sheet].append(self.awaited)
            self.awaited = None

    def _move(self, reference: str) -> None:
        match = _REFERENCE.fullmatch(reference)
        if match is None:
            raise ValueError(f"{reference[:30]!r} is not a cell")
        if match[2]:
            self.row = int(match[2])
        if match[1]:
            self.column = 0
            for letter in match[1].upper():
                self.column = self.column * 26 + ord(letter) - 64

    def _occupy(self) -> None:
        if self.row > self.height or self.column > self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            if self.spent + self.height * self.width > MAX_CELLS:
                self.refuse(f"{MAX_CELLS:,} cells, counted from A1 to the last one used")
