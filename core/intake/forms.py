"""The upload form, and the preview's controls: what they show, and what a change of them means."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.core.files.base import ContentFile
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.intake.choices import CREATE, JOIN, SAME_AS, Choices
from core.intake.importing import Importer
from core.intake.options import ALL_SHEETS
from core.intake.preview import ColumnView, NewName, Preview
from core.intake.services.newcomers import kinds_for
from core.names import name_key
from core.plants.models import Kind, Plant

Options = Sequence[tuple[str, Any]]

IGNORED = "-"
NAMES_SHOWN = 100
_LAYOUT = ("sheet", "encoding", "separator", "header_row")
_ENCODINGS = {
    "utf-8": "UTF-8", "utf-16": "UTF-16", "cp1251": "Windows-1251", "cp866": "DOS 866", "koi8-r": "KOI8-R",
    "cp1252": "Windows-1252", "cp1254": "Windows-1254", "cp1250": "Windows-1250", "cp1256": "Windows-1256",
    "cp1257": "Windows-1257", "iso8859-5": "ISO 8859-5", "mac-cyrillic": "Mac Cyrillic", "cp949": "CP949",
    "gb18030": "GB 18030", "cp932": "Shift JIS", "big5": "Big5",
}  # fmt: skip


class UploadForm(forms.Form):
    file = forms.FileField(required=False, allow_empty_file=True)
    text = forms.CharField(
        label=gettext_lazy("Cells copied from a spreadsheet, with their headers"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 8, "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("file") is None and data.get("text", "").strip():
            data["file"] = ContentFile(data["text"].encode(), _("Pasted table") + ".txt")
        if data.get("file") is None and not self.errors:
            raise forms.ValidationError(_("Choose a file, or paste a table."))
        return data


@dataclass(frozen=True)
class Control:
    """A list to choose from; with `suggestions`, a box to type in."""

    name: str
    label: str
    value: str
    options: Options = ()
    suggestions: Options = ()
    placeholder: str = ""


@dataclass(frozen=True)
class ColumnRow:
    column: ColumnView
    role: str
    joined: bool
    only: list[str]
    values: list[tuple[str, int, bool]]
    fills_down: bool


@cache
def _zones() -> list[tuple[str, str]]:
    return [(name, name) for name in sorted(available_timezones()) if "/" in name or name == "UTC"]


def reading_controls(preview: Preview, choices: Choices, plant: Plant) -> list[Control]:
    guess = preview.guess

    def select(name: str, label: str, options: Options, found: str) -> Control:
        shown = dict(options).get(found, found)
        automatic = _("As found: %(value)s") % {"value": str(shown).partition(":")[0]} if found else _("From the file")
        if name == preview.error_option:
            automatic = _("Choose…")
        chosen = "" if getattr(choices, name) is None else str(getattr(choices, name))
        extra = [(chosen, chosen)] if chosen and chosen not in dict(options) else []
        return Control(name, label, chosen, [("", _("From the file") if chosen else automatic), *options, *extra])

    controls = []
    if len(guess.sheets) > 1 or choices.sheet:
        sheets = [*((name, name) for name in guess.sheets), (ALL_SHEETS, _("All that have the same headers"))]
        controls.append(select("sheet", _("Sheet"), sheets, guess.sheet))
    if guess.format in ("", "csv", "html"):
        found = _ENCODINGS.get(guess.encoding, guess.encoding)
        hint = _("As found: %(value)s") % {"value": found} if found else ""
        controls.append(Control("encoding", _("Encoding"), choices.encoding or "", (), list(_ENCODINGS.items()), hint))
    if guess.format in ("", "csv"):
        marks = [(";", _("semicolon")), (",", _("comma")), ("tab", _("tab")), ("|", _("vertical bar"))]
        marks += [("space", _("space")), ("spaces", _("several spaces")), (":", _("colon"))]
        found = {"\t": "tab", " ": "space", "  ": "spaces"}.get(guess.separator, guess.separator)
        controls.append(select("separator", _("Separator"), marks, found))
    rows = [("0", _("no headers")), *((str(row), str(row)) for row in range(1, 101))]
    orders = [("dmy", _("day/month/year")), ("mdy", _("month/day/year")), ("ymd", _("year/month/day"))]
    decimals = [("comma", _("comma: 1,234 is a fraction")), ("point", _("point: 1.234 is a fraction"))]
    own_zone = ("", _("The plant's: %(zone)s") % {"zone": plant.timezone})
    return [
        *controls,
        select("header_row", _("Row of headers"), rows, str(guess.header_row) if preview.columns else ""),
        select("dates", _("Dates with slashes"), orders, guess.dates),
        select("decimal", _("Decimal mark"), decimals, guess.decimal),
        Control("timezone", _("Time zone"), choices.timezone or "", [own_zone, *_zones()]),
    ]


def role_options(preview: Preview, importer: Importer) -> Options:
    rest = [("", _("Keep as an attribute")), (IGNORED, _("Leave out"))]
    return [*(rest if importer.keeps_other_columns else [("", "—")]), *((f.name, f.label) for f in preview.fields)]


def column_rows(preview: Preview, choices: Choices) -> list[ColumnRow]:
    fields = {header: field for field in reversed(preview.fields) for header in field.headers}
    filters = {name_key(header): values for header, values in choices.only.items()}
    rows = []
    for column in preview.columns:
        field, only = fields.get(column.header), filters.get(name_key(column.header), [])
        wanted = {name_key(value) for value in only}
        values = [(text, count, name_key(text) in wanted) for text, count in column.values]
        present = {name_key(text) for text, _count in column.values}
        values += [(text, 0, True) for text in only if name_key(text) not in present]
        role = field.name if field else IGNORED if column.header in choices.ignore else ""
        joined = field is not None and len(field.headers) > 1
        rows.append(ColumnRow(column, role, joined, only, values, column.header in choices.fill_down))
    return rows


def name_controls(
    preview: Preview, importer: Importer, plant: Plant
) -> list[tuple[NewName, list[tuple[str, Options]]]]:
    """For each unknown name, the groups of things that can be done with it."""
    known = list(plant.equipment.all()) if preview.new_names else []
    shown = preview.new_names[:NAMES_SHOWN]
    controls = []
    for new in shown:
        kinds = kinds_for(importer, new.kind)
        create = [
            (CREATE + kind, _("Create: %(kind)s") % {"kind": Kind(kind).label.lower()})
            for kind in Kind
            if kind in kinds
        ]
        same = [(f"{JOIN}{item.pk}", str(item)) for item in known if item.kind in kinds]
        if importer.creates_equipment:
            same += [
                (SAME_AS + other.name, other.name)
                for other in shown
                if other is not new and other.choice.startswith(CREATE)
            ]
        same = [(value, _("The same as %(name)s") % {"name": label}) for value, label in same]
        first: Options = create if importer.creates_equipment else [("", _("Choose…"))]
        controls.append((new, [("", first), (_("Another spelling of a name"), same)]))
    return controls


def corrected(data: QueryDict, preview: Preview, before: Choices) -> Choices:
    """The choices after the form was sent. A control that still shows the guess leaves the guess in force."""
    choices = Choices.load(before.dump())
    for name in (*_LAYOUT, "dates", "decimal", "timezone"):
        if name in data:
            text = _clean(data[name]).strip()
            setattr(
                choices, name, (int(text[:7]) if text.isdecimal() else None) if name == "header_row" else text or None
            )
    if "forget" in data:
        return Choices(sheet=choices.sheet, recalled_from=IGNORED)
    if any(getattr(choices, name) != getattr(before, name) for name in _LAYOUT):
        choices.columns, choices.only, choices.ignore, choices.fill_down = {}, {}, [], []  # they were other columns
        return choices
    _correct_columns(data, preview, choices)
    for question in preview.questions:
        if (answer := _clean(data.get(f"answer:{question.key}", question.answer))) != question.answer:
            choices.answers[question.key] = answer
    for new in preview.new_names:
        if (choice := _clean(data.get(f"equipment:{new.name}", new.choice))) != new.choice:
            choices.equipment[new.name] = choice
    return choices


def _correct_columns(data: QueryDict, preview: Preview, choices: Choices) -> None:
    mapping = {field.name: list(field.headers) for field in preview.fields}
    order = [column.header for column in preview.columns]
    for row in column_rows(preview, choices):
        header = row.column.header
        if f"column:{header}" not in data:
            continue
        role = data[f"column:{header}"]
        if role != row.role and role in (*mapping, "", IGNORED):
            for name, headers in mapping.items():
                if name == role or header in headers:
                    kept = (set(headers) - {header}) | ({header} if name == role else set())
                    mapping[name] = choices.columns[name] = [each for each in order if each in kept]
            choices.ignore = _toggled(choices.ignore, header, role == IGNORED)
        only = [_clean(value) for value in data.getlist(f"only:{header}")]
        if set(map(name_key, only)) != set(map(name_key, row.only)):
            choices.only = {key: values for key, values in choices.only.items() if name_key(key) != name_key(header)}
            choices.only |= {header: only} if only else {}
        if (f"fill:{header}" in data) != row.fills_down:
            choices.fill_down = _toggled(choices.fill_down, header, not row.fills_down)


def _toggled(headers: list[str], header: str, wanted: bool) -> list[str]:
    return [each for each in headers if each != header] + ([header] if wanted else [])


def _clean(text: Any) -> str:
    return str(text).replace("\0", "")[:1000]
