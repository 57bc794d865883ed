"""Excel workbooks. Calamine reads the cells; a scan of the XML bounds its memory and finds what it leaves out."""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from core.intake import limits
from core.intake.cells import UNCALCULATED, percent
from core.intake.containers.sheet import Book, Merge, Sheet, build_sheet

_TAG = rb"<(?:\w+:)?"
_FILLED = re.compile(_TAG + rb"""c\s(?:[^>]*?\s)?r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
_FILLED_USUAL = re.compile(rb'<c r="([A-Za-z]+)(\d+)"[^>]*+(?<!/)>(?!</)')
_UNADDRESSED = re.compile(_TAG + rb"c(?:\s(?![^>]*\br=)[^>]*)?>")
_ROW = re.compile(_TAG + rb"""row\b(?:[^>]*?\sr=["'](\d+))?""")
_ANY_CELL = re.compile(_TAG + rb"c[\s/>]")
_ADDRESS = re.compile(rb"""\sr=["']([A-Za-z]+)(\d+)""")
_ERROR = re.compile(rb"""\st=["']e["'][^>]*(?<!/)>(?:<(?:\w+:)?f\b[^<]*(?:</[^>]*>)?)?\s*<(?:\w+:)?v>([^<]*)""")
_NO_VALUE = re.compile(rb"</(?:\w+:)?f>\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>")
_SHARED = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>\s*(\d+)""")
_CELL_START = re.compile(rb".*(<(?:\w+:)?c\s[^>]*>)", re.DOTALL)
_LITERAL = re.compile(r'"[^"]*"|\\.|_.')


def open_xlsx(data: bytes, archive: zipfile.ZipFile) -> Book:
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    parts, hidden = {}, set()
    for entry in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        name = entry.get("name", "")
        part = next(targets[value] for key, value in entry.items() if key.endswith("}id"))
        if "chartsheets/" not in part:
            parts[name] = part
        if entry.get("state", "visible") != "visible":
            hidden.add(name)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    styles, lengths = _percent_styles(archive), _shared_lengths(archive)

    def load(name: str) -> Sheet:
        xml = archive.read(parts[name])
        _check_extent(xml)
        _check_shared_text(xml, lengths)
        faults, percents = dict(_faults(xml)), list(_cells_styled(xml, styles))
        del xml
        source = workbook.get_sheet_by_name(name)
        sheet = build_sheet(name, _rows(source, faults))
        for row, column in percents:
            if column < len(sheet.columns) and row < sheet.height:
                value = sheet.columns[column][row]
                sheet.columns[column][row] = percent(value) if isinstance(value, float) else value
        sheet.merges = [Merge(*first, *last) for first, last in source.merged_cell_ranges or ()]
        return sheet

    return Book("xlsx", {name: partial(load, name) for name in parts}, frozenset(hidden))


def is_percent_format(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


def _rows(source: Any, faults: dict[tuple[int, int], str]) -> Iterator[list[Any]]:
    rows = source.to_python(skip_empty_area=False) if source.end else []
    for (row, column), text in faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    rows.reverse()
    while rows:  # let go of each row as soon as it is stored
        yield rows.pop()


def _check_extent(xml: bytes) -> None:
    """Calamine allocates the whole rectangle, so one stray cell at the far corner would take gigabytes."""
    rows, letters = 0, {b"A"}
    start = 0
    # Excel always writes the address first, and a literal start makes the search several times quicker.
    usual = not re.search(rb":c[\s>]", xml) and not re.search(rb'<c(?! r=")[\s>]', xml)
    filled = _FILLED_USUAL if usual else _FILLED
    while start < len(xml):
        end = xml.find(b"row>", start + (1 << 20)) + 1 or len(xml)
        if found := filled.findall(xml, start, end):
            columns, numbers = zip(*found, strict=True)
            letters.update(columns)
            rows = max(rows, *map(int, set(numbers)))
        start = end
    width = max(map(_column_index, letters)) + 1
    if not usual and _UNADDRESSED.search(xml):  # cells with no address follow one another
        marks = [(match.start(), int(match[1] or 0)) for match in _ROW.finditer(xml)]
        last = 0
        for (start, number), (end, _) in zip(marks, [*marks[1:], (len(xml), 0)], strict=True):
            last = number or last + 1
            rows, width = max(rows, last), max(width, len(_ANY_CELL.findall(xml, start, end)))
    limits.check_extent(rows, width)


def _shared_lengths(archive: zipfile.ZipFile) -> list[int]:
    parts = [name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")]
    xml = archive.read(parts[0]) if parts else b""
    starts = [match.start() for match in re.finditer(_TAG + rb"si[\s/>]", xml)]
    return [end - start for start, end in pairwise([*starts, len(xml)])]


def _check_shared_text(xml: bytes, lengths: list[int]) -> None:
    """A text is stored once however many cells show it, but is unpacked for each."""
    if max(lengths, default=0) * (xml.count(b'"s"') + xml.count(b"'s'")) > limits.MAX_BYTES:
        uses = Counter(match[1] for match in _SHARED.finditer(xml))
        limits.check_size(sum(lengths[int(index)] * count for index, count in uses.items()))


def _faults(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Errors, and formulas that were never calculated: calamine gives both as empty cells."""
    if b't="e"' in xml or b"t='e'" in xml:
        for match in _ERROR.finditer(xml):
            if place := _address(_tag_around(xml, match.start())):
                yield place, html.unescape(match[1].decode("utf-8", "replace")) or "#VALUE!"
    if b"f>" in xml:
        for match in _NO_VALUE.finditer(xml):
            tag = _CELL_START.match(xml, max(0, match.start() - 9000), match.start())
            if tag and b'"str"' not in tag[1] and (place := _address(tag[1])):
                yield place, UNCALCULATED


def _percent_styles(archive: zipfile.ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = styles.iterfind("{*}numFmts/{*}numFmt")
    formats = {"9", "10"} | {
        entry.get("numFmtId") for entry in custom if is_percent_format(entry.get("formatCode", ""))
    }
    return [
        index for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats
    ]


def _cells_styled(xml: bytes, styles: list[int]) -> Iterator[tuple[int, int]]:
    if styles:
        for match in re.finditer(rb' s="(?:%s)"' % b"|".join(b"%d" % style for style in styles), xml):
            if place := _address(_tag_around(xml, match.start())):
                yield place


def _tag_around(xml: bytes, position: int) -> bytes:
    return xml[xml.rfind(b"<", 0, position) : xml.find(b">", position)]


def _address(tag: bytes) -> tuple[int, int] | None:
    match = _ADDRESS.search(tag)
    return (int(match[2]) - 1, _column_index(match[1])) if match else None


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters.upper()[:8]:
        index = index * 26 + letter - ord("A") + 1
    return index - 1
