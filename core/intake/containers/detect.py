"""Which container a file is, judged by its content and never by its name."""

import gzip
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.utils.translation import gettext as _

from core.intake import limits
from core.intake.containers import markup
from core.intake.containers.encodings import marked_encoding
from core.intake.containers.sheet import Book, Sheet
from core.intake.containers.text import Judge, choose_encoding, open_text
from core.intake.options import ReadOptions
from core.intake.problems import FileError
from core.intake.progress import Progress

_OLE = b"\xd0\xcf\x11\xe0"
_NOT_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"Rar!", b"7z\xbc\xaf", b"{\\rtf")
_CHARSET = re.compile(r"""charset=["']?([\w-]+)""")


def open_book(data: bytes, options: ReadOptions, judge: Judge, progress: Progress, *, packed: bool = False) -> Book:
    limits.check_size(len(data))
    if not packed and (inner := _unpacked(data)) is not None:
        return open_book(inner, options, judge, progress, packed=True)
    if data.startswith(_NOT_TABLES):
        raise _not_a_table()
    if data.startswith(b"PK\x03\x04"):
        return _open_zipped(data)
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise FileError(_("The workbook is protected by a password. Save a copy without one."))
        from core.intake.containers.xls import open_xls

        with _damage_worded():
            return open_xls(data, options.codec)
    head = data[:4000].decode(marked_encoding(data) or "latin-1", "ignore").lstrip("\ufeff \t\r\n").lower()
    if head.startswith("<"):
        if re.search(r"<(!doctype html|html|table|meta|body)[\s>]", head) and "<workbook" not in head:
            declared = _CHARSET.search(head)
            if declared and not options.encoding and not marked_encoding(data):
                options = replace(options, encoding=declared[1])
            encoding, warnings = choose_encoding(data, options)
            with _damage_worded():
                return replace(markup.open_html(data.decode(encoding)), encoding=encoding, warnings=warnings)
        if head.startswith(("<?xml", "<workbook")):
            if "<!doctype" in head or not ("office:spreadsheet" in head or "opendocument" in head):
                raise _not_a_table()
            with _damage_worded():
                return (markup.open_ods if "opendocument" in head else markup.open_excel_xml)(io.BytesIO(data))
    if re.match(r'\[\s*[{\[]|\{\s*"', head):
        raise _not_a_table()
    return open_text(data, options, judge, progress)


def load_sheet(book: Book, name: str) -> Sheet:
    if book.format == "csv":
        return book.sheets[name]()
    with _damage_worded():
        return book.sheets[name]()


def _unpacked(data: bytes) -> bytes | None:
    """The one file inside a gzip or zip archive."""
    with _damage_worded():
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as stream:
                size = 0
                while block := stream.read(1 << 20):
                    limits.check_size(size := size + len(block))
            return gzip.decompress(data)
        if data.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            limits.check_size(sum(member.file_size for member in archive.infolist()))
            files = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
            if len(files) == 1:
                with archive.open(files[0]) as member:
                    return member.read(limits.MAX_BYTES + 1)
    return None


def _open_zipped(data: bytes) -> Book:
    with _damage_worded():
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.check_size(sum(member.file_size for member in archive.infolist()))
        # The sizes are only what the archive claims; a member that runs past its own fails its checksum here.
        if archive.testzip() is not None:
            raise zipfile.BadZipFile
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            from core.intake.containers.xlsx import open_xlsx

            return open_xlsx(data, archive)
        if "content.xml" in names:
            return markup.open_ods(archive.open("content.xml"))
    raise _not_a_table()


def _not_a_table() -> FileError:
    return FileError(_("This kind of file cannot be read as a table. Save the table as CSV, xlsx, xls or ods."))


@contextmanager
def _damage_worded() -> Iterator[None]:
    """Parsers of damaged files fail in every possible way, a Rust panic among them."""
    try:
        yield
    except (FileError, MemoryError):
        raise
    except BaseException as error:
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        message = _("The file is damaged, cut short or protected. Open it in a spreadsheet and save it again.")
        raise FileError(message) from error
