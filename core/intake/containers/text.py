"""CSV and other text with separated columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from core.intake import limits
from core.intake.containers.encodings import check_decodes, guess_encoding, marked_encoding
from core.intake.containers.sheet import Book, Sheet, build_sheet
from core.intake.options import ReadOptions
from core.intake.problems import FileError
from core.intake.progress import Progress

# How many of the wanted columns a sheet seems to have.
Judge = Callable[[Sheet], int]

ALIGNED = "  "  # columns lined up with runs of spaces
_SEPARATORS = ("\t", ";", "|", ",", ALIGNED, " ")
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\s*', re.IGNORECASE)
_FILLED_LINE = re.compile(rb"\n[,;|\t ]*[^,;|\s]")
_WRAPPED = re.compile(r'(?=.*[,;\t])"(?:[^"]|"")*+"\s*')
_BINARY = re.compile(rb"[\x01-\x08\x0e-\x19]")
_SAMPLE_LINES = 120
_LONGEST_LINE = 1 << 22


def open_text(data: bytes, options: ReadOptions, judge: Judge, progress: Progress) -> Book:
    if data.count(b"\n") > limits.MAX_ROWS and b'"' not in data and not marked_encoding(data[:2]):
        # With no quoted line breaks, lines can be counted without being parsed.
        limits.check_extent(sum(1 for _ in islice(_FILLED_LINE.finditer(data), 2 * limits.MAX_ROWS)), 1)
    encoding, warnings = choose_encoding(data, options)
    head = list(islice(_lines(data, encoding), _SAMPLE_LINES))
    wrapped = len(head) > 1 and all(_WRAPPED.fullmatch(line) for line in head if line.strip())
    if wrapped:
        head = list(map(_unwrapped, head))
    # A spreadsheet hides the sep= line, so it does not count as a row.
    declared = _DECLARED.fullmatch(head[0]) if head else None
    skip = 1 if declared else 0
    separator = options.delimiter or (declared[1] if declared else _guess_separator(head, judge))

    def load() -> Sheet:
        lines = islice(_lines(data, encoding, progress), skip, None)
        rows = _rows(map(_unwrapped, lines) if wrapped else lines, separator)
        guarded = any(mark.encode() in data for mark in ("'=", "'+", "'-", "'@", '="'))
        return build_sheet("", ([_unguarded(cell) for cell in row] for row in rows) if guarded else rows, text=True)

    return Book("csv", {"": load}, encoding=encoding, separator=separator, warnings=warnings)


def choose_encoding(data: bytes, options: ReadOptions) -> tuple[str, list[str]]:
    """The encoding to read with, and a warning if it is only a guess."""
    encoding, sure = (options.codec, True) if options.codec else guess_encoding(data)
    if len(_BINARY.findall(data, 0, 2000)) > 2 and not (options.codec or marked_encoding(data)):
        raise FileError(_("This is neither text nor a workbook. Save the table as CSV, xlsx, xls or ods."))
    check_decodes(data, encoding)
    doubt = _("The encoding was guessed to be %(encoding)s. If the words look wrong, choose another (--encoding).")
    return encoding, [] if sure else [doubt % {"encoding": encoding}]


def _lines(data: bytes, encoding: str, progress: Progress | None = None) -> Iterator[str]:
    raw = io.BytesIO(data.replace(b"\r\r\n", b"\r\n"))
    stream = io.TextIOWrapper(raw, encoding=encoding, newline=None)
    for number, line in enumerate(iter(lambda: stream.readline(_LONGEST_LINE), "")):
        if len(line) == _LONGEST_LINE:
            message = _("Line %(line)s is too long for a row of a table: the limit is %(limit)s columns.")
            raise FileError(message % {"line": number + 1, "limit": limits.MAX_COLUMNS})
        if progress and number % 20_000 == 0:
            progress(raw.tell() / len(data))
        # Files glued together keep a mark each; DOS ends a file with Ctrl-Z; some loggers pad with zeros.
        yield line.strip("\ufeff\x1a").replace("\0", "")


def _rows(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == ALIGNED:
        yield from (re.split(r"\s{2,}", line.strip()) for line in lines)
        return
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            record.append(line)
            yield line.strip(" \n") + "\n" if separator == " " else line

    reader = csv.reader(remembered(), delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    while True:
        try:
            for row in reader:
                number += 1
                record.clear()
                yield row
            return
        except csv.Error:
            number += 1
            yield _loosely_quoted(record, separator, number)
            record.clear()


def _unwrapped(line: str) -> str:
    """A spreadsheet that opened a CSV as one column saves each whole line in quotation marks."""
    return line.strip()[1:-1].replace('""', '"') + "\n" if _WRAPPED.fullmatch(line) else line


def _unguarded(cell: str) -> str:
    """Exporters write '=1+1 and ="007" to keep a spreadsheet from running the text or dropping the zeros."""
    if cell.startswith("'") and cell.lstrip("'").startswith(("=", "+", "-", "@")):
        return cell[1:]
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2 else cell


def _loosely_quoted(record: list[str], separator: str, number: int) -> list[str]:
    """Read a row like `"Net" efficiency;83`. A quote that is left open would swallow rows, so it is refused."""
    try:
        if len(record) == 1 and record[0].count('"') % 2 == 0:
            return next(csv.reader(record, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        pass
    message = _("Row %(row)s has a quotation mark that is never closed, or a cell too long to be meant.")
    raise FileError(message % {"row": number})


def _guess_separator(head: list[str], judge: Judge) -> str:
    """The separator that reveals the most known headers; failing that, the one that splits lines most evenly."""
    merits: dict[str, tuple[int, float]] = {}
    for rank, separator in enumerate(_SEPARATORS):
        if separator.startswith(" ") and any(evenness > 0.4 for _known, evenness in merits.values()):
            break
        rows: list[list[str]] = []
        try:
            rows.extend(_rows(head, separator))
        except FileError:  # the sample may end inside a quoted cell; a real fault is met again in the whole file
            rows.append(head[min(len(rows), len(head) - 1)].split(separator))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths:
            evenness = max(widths.values()) / sum(1 for row in rows if row)
            known = judge(build_sheet("", (row[: limits.MAX_COLUMNS] for row in rows), text=True))
            # Commas and spaces also stand inside cells, so they must do clearly better to win.
            merits[separator] = (known, evenness * (1 if rank < 3 else 0.7))
    # One known header proves little: a comma cuts "Net efficiency" out of the row "Net efficiency, %;83;84".
    best = max(merits, key=lambda separator: (max(merits[separator][0], 1), merits[separator][1]), default="\t")
    if best in (",", " ") and merits[best][0] <= 1 and merits[best][1] < 0.7:
        whole_lines = build_sheet("", ([line] for line in head), text=True)
        return "\t" if judge(whole_lines) else best  # a single column
    return best
