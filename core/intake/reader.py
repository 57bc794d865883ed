"""The one way from a file to a table."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from django.utils.translation import gettext as _

from core.intake import limits
from core.intake.body import fill_merged, sort_rows
from core.intake.cells import column_letter
from core.intake.containers.detect import open_book
from core.intake.fields import Field, Vocabulary
from core.intake.filters import apply_only, fill_down, keep_rows
from core.intake.headings import map_headings
from core.intake.layout import Header, HeaderFinder
from core.intake.matching import match_fields
from core.intake.options import ALL_SHEETS, ReadOptions
from core.intake.problems import FileError
from core.intake.progress import Progress
from core.intake.sheets import choose_pages, stack
from core.intake.table import Column, Source, Table
from core.names import name_key

# Ends the headers of the columns that we add to a list of bad rows, so that the mended list imports as it is.
OUR_NOTE = "(Zveno)"


def read_table(
    source: Path | str | bytes,
    fields: Sequence[Field],
    options: ReadOptions | None = None,
    name: str = "",
    progress: Progress = lambda share: None,
) -> Table:
    """Find the table in a file and match its columns to the fields. Raises FileError.

    Required fields are not insisted on here, so that a caller may transpose first: see Table.require.
    """
    name = name or ("" if isinstance(source, bytes) else str(source))
    table = find_table(source, fields, Source(name, options or ReadOptions()), progress)
    arrange(table)
    apply_only(table)
    return table


def find_table(file: Path | str | bytes, fields: Sequence[Field], source: Source, progress: Progress) -> Table:
    """The columns under the header, with every row still in them. `source.guess` is filled in as far as it gets."""
    options, guess = source.options, source.guess
    named = {name_key(header): name for name, headers in options.columns.items() for header in headers}
    finder = HeaderFinder(Vocabulary(fields), named)
    try:
        book = open_book(_bytes_of(file), options, lambda sheet: finder.merit(finder.find(sheet))[1], progress)
        guess.format, guess.encoding, guess.separator = book.format, book.encoding, book.separator
        guess.sheets = [sheet for sheet in book.sheets if sheet]
        source.warnings.extend(book.warnings)
        pages = choose_pages(book, finder, source)
    except FileError as error:
        raise error.naming(source.name) from error
    header = pages[0].header
    guess.sheet = pages[0].sheet.name if len(pages) == 1 else ALL_SHEETS
    guess.header_row = header.top + 1 if header.bottom >= header.top else 0
    table = Table(source, fields, [], pages[0].rows, header=header)
    stack(pages, table)
    _add_columns(table, header)
    return table


def arrange(table: Table) -> None:
    """Match the columns to the fields, and keep the rows that are records."""
    assert table.header is not None
    match_fields(table, Vocabulary(table.fields))
    keep = sort_rows(table, table.header)
    fill_merged(table, table.header.bottom + 1)
    keep_rows(table, keep)
    try:
        limits.check_rows(len(table))
        table.options.zone  # noqa: B018 (a mistyped zone is refused even if the file has no times)
    except FileError as error:
        raise error.naming(table.name) from error
    mapped = {part for parts in table.mapping.values() for part in parts}
    table.columns = [
        column for column in table.columns if column.written or column in mapped or column.cells.count("") < len(table)
    ]
    fill_down(table)
    map_headings(table)


def _bytes_of(file: Path | str | bytes) -> bytes:
    if isinstance(file, bytes):
        return file
    try:
        with Path(file).open("rb") as stream:
            limits.check_size(size := Path(file).stat().st_size)
            return stream.read(size or limits.MAX_BYTES + 1)  # a pipe has no size
    except FileNotFoundError:
        raise FileError(_("There is no such file.")) from None
    except OSError as error:
        raise FileError(_("The file cannot be opened: %(cause)s.") % {"cause": error.strerror}) from None


def _add_columns(table: Table, header: Header) -> None:
    seen: Counter[str] = Counter()
    for place, (written, lines) in enumerate(zip(header.texts, header.lines, strict=True)):
        cells = table.source.sheet.columns[place][header.bottom + 1 :]
        if written.endswith(OUR_NOTE) or (not written and cells.count("") == len(cells)):
            continue
        # Not translated: a remembered mapping and a stored attribute must not depend on the user's language.
        name = written or f"[{column_letter(place)}]"
        seen[name] += 1
        unique = name if seen[name] == 1 else f"{name} [{column_letter(place)}]"
        subheader = (
            lines[-1]
            if len(lines) > 1 and written.endswith(f" {lines[-1]}") and ", " + lines[-1] not in written
            else ""
        )
        table.columns.append(
            Column(unique, cells, table.rows, table.source, written=written, place=place, subheader=subheader)
        )
