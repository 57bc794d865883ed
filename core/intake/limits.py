"""How large a file may be. Each check is made before the memory it guards is spent."""

from django.utils.translation import gettext as _

from core.formats import number
from core.intake.problems import FileError

MAX_BYTES = 200 * 1024 * 1024
MAX_ROWS = 1_000_000
MAX_COLUMNS = 500
# Titles, headers and totals do not count as rows of the table.
SPARE_ROWS = 1000
# Rows × columns. A file within MAX_BYTES gets here only if nearly all its cells are empty.
MAX_TEXT_CELLS = 100_000_000
MAX_WORKBOOK_CELLS = 20_000_000


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FileError(
            _("The file is too large: the limit is %(limit)s MB, also once unpacked. Split it into parts.")
            % {"limit": MAX_BYTES // 1024**2}
        )


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS:
        raise FileError(
            _("The file has too many rows: the limit is %(limit)s. Split it, or delete stray cells below the table.")
            % {"limit": number(MAX_ROWS)}
        )


def check_extent(rows: int, columns: int, max_cells: int = MAX_WORKBOOK_CELLS) -> None:
    """Check how far down and how far right a sheet's filled cells reach."""
    check_rows(rows - SPARE_ROWS)
    if columns > MAX_COLUMNS:
        raise FileError(
            _("The file has too many columns: the limit is %(limit)s. Delete those that are not needed.")
            % {"limit": MAX_COLUMNS}
        )
    if rows * columns > max_cells:
        raise FileError(
            _(
                "The sheet spreads over %(rows)s rows and %(columns)s columns: the limit is %(limit)s cells. "
                "Delete stray cells far from the table."
            )
            % {"rows": number(rows), "columns": columns, "limit": number(max_cells)}
        )
