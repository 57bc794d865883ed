"""Which sheet of a workbook holds the table, or which sheets do."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from core.intake import limits
from core.intake.cells import label_of
from core.intake.containers.detect import load_sheet
from core.intake.containers.sheet import Book, Sheet
from core.intake.layout import Header, HeaderFinder
from core.intake.options import ALL_SHEETS
from core.intake.problems import FileError, shorten
from core.intake.table import Source, Table, quoted
from core.names import name_key


@dataclass
class Page:
    """A sheet with the header that was found on it."""

    sheet: Sheet
    header: Header

    @property
    def rows(self) -> np.ndarray:
        return np.arange(self.header.bottom + 2, self.sheet.height + 1, dtype=np.int64)

    @property
    def titles(self) -> list[str]:
        above = zip(*(column[: self.header.top] for column in self.sheet.columns), strict=True)
        return [title for row in above if (title := " ".join(filter(None, map(label_of, row))))]

    @property
    def places(self) -> dict[tuple[str, int], int]:
        """Where each column is, by its header and by which of the columns so headed it is."""
        seen: Counter[str] = Counter()
        places = {}
        for place, key in enumerate(map(name_key, self.header.texts)):
            seen[key] += 1
            places[key, seen[key]] = place
        return places

    @property
    def shape(self) -> frozenset[tuple[str, int]]:
        return frozenset(key for key in self.places if key[0])


def choose_pages(book: Book, finder: HeaderFinder, source: Source) -> list[Page]:
    """The sheet that fits best; if the user asked for all, every sheet that has the same headers."""
    take_all = source.options.sheet == ALL_SHEETS
    pages: list[Page] = []
    merits: dict[str, tuple[bool, int, int]] = {}
    shapes: dict[str, frozenset] = {}
    for page in _pages(book, finder, source):
        name, rows = page.sheet.name, len(page.rows)
        complete, known = finder.merit(page.header)
        merits[name] = (complete and rows > 0, known if rows else 0, rows * len(page.sheet.columns))
        shapes[name] = page.shape
        # Only what will be read is kept in memory.
        pages = [*pages, page] if take_all else [max([*pages, page], key=lambda each: merits[each.sheet.name])]
        limits.check_rows(sum(len(each.rows) for each in pages) - limits.SPARE_ROWS)
    if not pages:
        if row := source.options.header_row:
            raise FileError(_("Row %(row)s is empty, so it cannot be the header.") % {"row": row}, "header_row")
        raise FileError(_("The file is empty."))
    best = max(merits, key=merits.__getitem__)
    equals = [name for name, merit in merits.items() if merit[:2] == merits[best][:2] and merit[2]]
    like = [name for name in merits if name == best or (shapes[name] == shapes[best] and len(shapes[best]) > 1)]
    if not take_all and len(equals) > 1 and (merits[best][0] or len({*like} & {*equals}) > 1):
        message = _("Several sheets hold such a table: %(sheets)s. Say which one to read, or take them all.")
        raise FileError(message % {"sheets": quoted(equals)}, "sheet", flag=f'--sheet NAME|"{ALL_SHEETS}"')
    read = like if take_all else [best]
    if others := [name for name, merit in merits.items() if name not in read and (merit[0] or name in equals)]:
        source.warn(
            _("Sheets read: %(read)s. These were not: %(sheets)s.") % {"read": quoted(read), "sheets": quoted(others)}
        )
    return [page for page in pages if page.sheet.name in read]


def stack(pages: list[Page], table: Table) -> None:
    """Make the first page the table's sheet, with the rows of the others under its own.

    Rows need numbers of their own, so those of several sheets are counted from 1000, 2000 and so on.
    """
    sheet, places = pages[0].sheet, pages[0].places
    step = 10 ** max(3, *(len(str(page.sheet.height)) for page in pages)) if len(pages) > 1 else 0
    table.source.sheet, table.titles = sheet, pages[0].titles
    table.rows = np.concatenate([page.rows + step * number for number, page in enumerate(pages, 1)])
    for number, page in enumerate(pages, 1):
        table.headings += [(step * number, text) for text in (page.sheet.name, *page.titles) if text]
    for page in pages[1:]:
        first, own = page.header.bottom + 1, page.places
        shift = sheet.height - first
        moved = {own[key]: place for key, place in places.items() if key in own}
        sheet.merges += [
            merge._replace(top=merge.top + shift, bottom=merge.bottom + shift, left=moved[merge.left])
            for merge in page.sheet.merges
            if merge.top >= first and merge.left in moved
        ]
        blank = [""] * len(page.rows)
        for key, place in places.items():
            sheet.columns[place] += page.sheet.columns[own[key]][first:] if key in own else blank
    if step:
        message = _(
            "The sheets %(sheets)s were read as one. Their rows are numbered so: %(row)s is row 7 of “%(name)s”."
        )
        words = {"sheets": quoted([page.sheet.name for page in pages]), "name": shorten(pages[1].sheet.name)}
        table.source.numbering = message % {"row": 2 * step + 7, **words}
        table.source.warn(table.source.numbering)


def _pages(book: Book, finder: HeaderFinder, source: Source) -> Iterator[Page]:
    wanted, row = source.options.sheet, source.options.header_row
    names = [name for name in book.sheets if name not in book.hidden] or list(book.sheets)
    if wanted and wanted != ALL_SHEETS and book.format != "csv":
        names = (
            [wanted] if wanted in book.sheets else [name for name in book.sheets if name_key(name) == name_key(wanted)]
        )
        if not names:
            message = _("There is no sheet “%(name)s”. The sheets are: %(sheets)s.")
            raise FileError(message % {"name": shorten(wanted), "sheets": quoted(list(book.sheets))}, "sheet")
    for name in names:
        sheet = load_sheet(book, name)
        if row and not (0 < row <= sheet.height and any(map(label_of, sheet.row(row - 1)))):
            continue
        if header := finder.find(sheet, None if row is None else row - 1):
            yield Page(sheet, header)
