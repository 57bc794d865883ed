"""The grid in which one kind's month is typed or pasted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from core.forms import NumberField
from core.plants.models import Equipment
from tte_analysis.indicators import AMOUNTS, IDLE, LARGEST_VALUE, Entry
from tte_analysis.measures import measure_label
from tte_analysis.services.months import Sheet
from tte_analysis.services.slips import Doubt

_DASHES = ("", "-", "–", "—", formats.MINUS)
_NUMBER = NumberField(min_value=-LARGEST_VALUE, max_value=LARGEST_VALUE)
STOOD = "-stood"  # no indicator's code begins with a dash


@dataclass(frozen=True)
class GridCell:
    name: str
    label: str
    text: str
    is_tick: bool
    error: str
    doubt: str


class GridForm(forms.Form):
    """The cells are plain inputs named `<id of the equipment>.<code>`: a month may have thousands."""

    reason = forms.CharField(label=gettext_lazy("Reason for the correction"), max_length=300, required=False)
    version = forms.CharField(widget=forms.HiddenInput)
    # The cells as they were served, by which we tell what this user changed if someone else saves first.
    served = forms.JSONField(widget=forms.HiddenInput, required=False)

    def __init__(self, sheet: Sheet, data: Mapping[str, Any] | None) -> None:
        self.sheet = sheet
        self.titles = {each.code: each.title for each in sheet.indicators}
        self.titles |= {code: f"{label}, {measure_label(unit)}" for code, (label, unit) in AMOUNTS.items()}
        self.titles[STOOD] = _("Did not run")
        self.stored = self.texts_of(sheet.entries)
        self.cell_errors: dict[str, str] = {}
        self.doubts: list[Doubt] = []
        super().__init__(data, initial={"version": sheet.version, "served": self.stored})
        self.texts = self.stored
        if data is not None:
            names = (f"{item.pk}.{code}" for item in sheet.objects for code in self.titles)
            self.texts = {name: text for name in names if (text := data.get(name, "").strip())}

    def texts_of(self, entries: Mapping[int, Entry]) -> dict[str, str]:
        return {
            f"{pk}.{code}": _NUMBER.prepare_value(value)
            for pk, entry in entries.items()
            for code, value in (entry.cells if entry.ran else {STOOD: "on"}).items()
            if code in self.titles
        }

    def redrawn(self, texts: Mapping[str, str], sheet: Sheet | None = None) -> "GridForm":
        """The same form with other texts in its cells, and on a fresher sheet if one is given."""
        form = GridForm(sheet or self.sheet, None)
        form.texts = {name: text for name, text in texts.items() if text}
        kept = ("reason",) if sheet else ("reason", "version")
        form.initial.update({name: self.data.get(name, "") for name in kept})
        if sheet is None:
            form.initial["served"] = self._served
        return form

    def merged_into(self, sheet: Sheet) -> "GridForm":
        """What someone else has just saved, with this user's own changes on top."""
        served = self._served
        changed = {
            name: self.texts.get(name, "")
            for name in {*self.texts, *served}
            if self.texts.get(name) != served.get(name)
        }
        return self.redrawn(self.texts_of(sheet.entries) | changed, sheet)

    def filled_with(self, cells: Mapping[int, Mapping[str, float | None] | None]) -> "GridForm":
        """With a pasted table's cells; None is an object that did not run."""
        texts = dict(self.texts)
        for pk, row in cells.items():
            pasted: dict[str, Any] = {**row, STOOD: ""} if row else dict.fromkeys(self.titles) | {STOOD: "on"}
            texts |= {f"{pk}.{code}": _NUMBER.prepare_value(value) for code, value in pasted.items()}
        return self.redrawn(texts)

    @property
    def _served(self) -> dict[str, str]:
        self.is_valid()
        served = self.cleaned_data.get("served")
        return {name: str(text) for name, text in served.items()} if isinstance(served, dict) else {}

    def clean(self) -> None:
        self.entries = {item.pk: self._entry(item) for item in self.sheet.objects}
        if self.cell_errors:
            raise forms.ValidationError(_("Nothing was saved. Correct the cells that are marked."))

    def _entry(self, item: Equipment) -> Entry | None:
        """All blank is no record at all, and not an object that stood."""
        old = self.sheet.entries.get(item.pk)
        cells = {}
        for code in self.titles:
            name = f"{item.pk}.{code}"
            text = self.texts.get(name, "")
            if code == STOOD or text in _DASHES:
                continue
            try:
                # An untouched cell keeps the digits that it does not show.
                cells[code] = old.cells[code] if old and text == self.stored.get(name) else _NUMBER.clean(text)
            except forms.ValidationError as error:
                self.cell_errors[name] = " ".join(error.messages)
            if code in AMOUNTS and cells.get(code, 0) < 0:
                self.cell_errors[name] = _("This cannot be negative.")
        ticked = f"{item.pk}.{STOOD}" in self.texts
        entry = Entry.of(cells, self.sheet.indicators)
        if any(cells.values()) and (ticked or not entry.ran):
            message = _("An object that did not run, or had no output, can have no other values. Clear them.")
            self.cell_errors[f"{item.pk}.{STOOD}"] = message
        return IDLE if ticked else entry if cells else None

    def table(self, across: bool) -> tuple[list[str], list[tuple[str, list[GridCell]]]]:
        """The headers, and each row's label and cells. `across` is where the objects go."""
        doubts = {f"{each.equipment.pk}.{each.indicator.code}": each.reason for each in self.doubts}

        def cell(item: Equipment, code: str) -> GridCell:
            name = f"{item.pk}.{code}"
            label, text = f"{item}: {self.titles[code]}", self.texts.get(name, "")
            return GridCell(name, label, text, code == STOOD, self.cell_errors.get(name, ""), doubts.get(name, ""))

        objects = self.sheet.objects
        if across:
            rows = [(title, [cell(item, code) for item in objects]) for code, title in self.titles.items()]
            return [str(item) for item in objects], rows
        return list(self.titles.values()), [(str(item), [cell(item, code) for code in self.titles]) for item in objects]


def doubts_token(doubts: Iterable[Doubt]) -> set[str]:
    """What the button that confirms slips carries, so that it vouches only for those that were shown."""
    return {f"{each.equipment.pk}.{each.indicator.code}={each.slip.value}" for each in doubts}
