"""Adding and updating equipment from a file. A blank cell leaves what is stored as it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from core.errors import Conflict, UserError
from core.intake.equipment.export import example
from core.intake.equipment.reading import FIELDS, Piece, known_kinds, read_pieces
from core.intake.fields import Field
from core.intake.headers import words
from core.intake.importing import Changes, ImportContext, Importer, Question, Reading, Sample
from core.intake.models import Upload
from core.intake.problems import Problem
from core.intake.services.newcomers import MAX_NEW_NAMES
from core.intake.table import Table
from core.names import name_key
from core.plants.access import Action
from core.plants.models import Alias, Equipment, Kind, Plant
from core.plants.services.equipment import remove_equipment, save_equipment, version_of

_PLAIN = ("capacity_mw", "in_service_from", "retired_on")
_LABELS = {field.name: field.label for field in FIELDS} | {"attributes": gettext_lazy("Nameplate")}

Facts = dict[str, Any]


@dataclass
class _Step:
    piece: Piece
    kind: str
    stored: Equipment | None
    before: Facts
    after: Facts


class EquipmentImporter(Importer):
    kind = "equipment"
    title = gettext_lazy("Equipment")
    description = gettext_lazy("Units, boilers, turbines and other equipment, with capacities and nameplate data.")
    action = Action.EDIT_EQUIPMENT
    order = 80

    def fields(self, context: ImportContext) -> Sequence[Field]:
        return FIELDS

    def read(self, table: Table, context: ImportContext) -> Reading:
        if len(table) > MAX_NEW_NAMES:
            message = _("A list of equipment may have %(limit)s rows. Split it into parts.")
            raise UserError(message % {"limit": formats.number(MAX_NEW_NAMES)})
        pieces, bad = read_pieces(table)
        known = known_kinds()
        questions: dict[str, Question] = {}
        for piece in pieces:
            if piece.kind and words(piece.kind) in known:
                piece.kind = known[words(piece.kind)]
            elif piece.kind:
                key = f"kind:{name_key(piece.kind)}"
                answer = context.answers[key] if context.answers.get(key) in Kind.values else ""
                group = _("What kind of equipment is this?")
                questions.setdefault(key, Question(key, piece.kind, Kind.choices, answer, group, remember=True))
                piece.kind = answer or Kind.OTHER
        rows = [
            [
                piece.name,
                Kind(piece.kind).label if piece.kind else "",
                piece.parent or "",
                formats.number(piece.capacity_mw, 3, trim=True),
                formats.date(piece.in_service_from),
                "; ".join(f"{name}: {value}" for name, value in piece.attributes.items()),
            ]
            for piece in pieces[:10]
        ]
        header = [*(field.label for field in FIELDS[:5]), _LABELS["attributes"]]
        return Reading(pieces, bad=bad, questions=list(questions.values()), sample=Sample(header, rows))

    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        spelled: dict[int, list[str]] = {}
        for alias in Alias.objects.filter(equipment__plant=context.plant):
            spelled.setdefault(alias.equipment_id, []).append(alias.spelling)
        steps: list[_Step] = []
        claimed: dict[tuple[str, str], Piece] = {}
        bad, skipped = [], []
        # Units go first, so that a boiler can be part of a unit further down the file.
        for piece in sorted(reading.records, key=lambda piece: _kind_of(piece, context) != Kind.UNIT):
            kind = _kind_of(piece, context)
            stored = context.find(piece.name, [kind])
            first = claimed.get((kind, stored.key if stored else name_key(piece.name)))
            if first and replace(first, row=piece.row) == piece:
                skipped.append(Problem(piece.row, _("the same as row %(row)s") % {"row": first.row}))
                continue
            before = _facts(stored, spelled.get(stored.pk, [])) if stored else _facts(Equipment(), [])
            step = _Step(piece, kind, stored, before, _merged(before, piece, context))
            if fault := _fault(step, claimed, context):
                bad.append(Problem(piece.row, fault, cell=piece.name))
                continue
            names = (stored.name if stored else piece.name, *piece.spellings)
            claimed.update({(kind, name_key(name)): piece for name in names})
            steps.append(step)
        changed = [step for step in steps if step.stored and step.before != step.after]
        new = [step for step in steps if step.stored is None]
        details = [Problem(step.piece.row, _what_changes(step)) for step in changed]
        plan = [step for step in steps if step.stored is None or step.before != step.after]
        return Changes(len(new), len(changed), len(steps) - len(plan), plan, details, bad=bad, skipped=skipped)

    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> Any:
        units: dict[str, Equipment] = {}
        done = []
        for place, step in enumerate(changes.plan):
            context.progress(place / len(changes.plan))
            item = step.stored or Equipment(plant=context.plant, kind=step.kind, name=step.piece.name)
            before = step.before | {"parent": item.parent_id} if step.stored else None
            if parent := step.after["parent"]:
                item.parent = context.find(parent, [Kind.UNIT]) or units[name_key(parent)]
            _save(item, step.after, context.user)
            if item.kind == Kind.UNIT:
                units.update({name_key(name): item for name in (item.name, *step.after["spellings"])})
            done.append({"id": item.pk, "before": before, "version": version_of(Equipment.objects.get(pk=item.pk))})
        return done

    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        items = upload.plant.equipment.in_bulk()
        for entry in reversed(stored):
            if (item := items.get(entry["id"])) is None:
                continue
            if version_of(item) != entry["version"] or (entry["before"] is None and item.parts.exists()):
                message = _("%(name)s has been changed since this import, so the import cannot be undone.")
                raise Conflict(message % {"name": item})
            if entry["before"] is None:
                remove_equipment(item, user)
            else:
                item.parent = items.get(entry["before"]["parent"])
                _save(item, entry["before"], user)

    def template(self, plant: Plant) -> Sample:
        return example()

    def result_url(self, upload: Upload) -> str:
        return reverse("plants:equipment", args=[upload.plant.code])


def _kind_of(piece: Piece, context: ImportContext) -> str:
    if piece.kind:
        return piece.kind
    kinds = [
        kind for kind in (Kind.UNIT, Kind.OTHER, Kind.BOILER, Kind.TURBINE) if kind != Kind.UNIT or not piece.parent
    ]
    stored = context.find(piece.name, kinds)
    return stored.kind if stored else kinds[0]


def _facts(item: Equipment, spellings: list[str]) -> Facts:
    rest = {"parent": item.parent.name if item.parent else None, "spellings": spellings, "attributes": item.attributes}
    return {name: getattr(item, name) for name in _PLAIN} | rest


def _merged(before: Facts, piece: Piece, context: ImportContext) -> Facts:
    after = before | {name: getattr(piece, name) for name in _PLAIN if getattr(piece, name) is not None}
    if piece.parent and piece.kind != Kind.UNIT:
        parent = context.find(piece.parent, [Kind.UNIT])
        after["parent"] = parent.name if parent else piece.parent
    known = {name_key(part) for text in before["spellings"] for part in text.split(";")} | {name_key(piece.name)}
    after["spellings"] = before["spellings"] + [text for text in piece.spellings if name_key(text) not in known]
    headers = {name_key(name): name for name in before["attributes"]}
    after["attributes"] = dict(before["attributes"])
    for header, value in piece.attributes.items():
        name = header if header in before["attributes"] else headers.get(name_key(header), header)
        if " ".join(str(before["attributes"].get(name, "")).split()) != value:
            after["attributes"][name] = value
    return after


def _fault(step: _Step, claimed: dict[tuple[str, str], Piece], context: ImportContext) -> str:
    piece, after = step.piece, step.after
    for name in (step.stored.name if step.stored else piece.name, *piece.spellings):
        if first := claimed.get((step.kind, name_key(name))):
            return _("row %(row)s already has the name “%(name)s”") % {"row": first.row, "name": name}
        if (other := context.find(name, [step.kind])) and other != step.stored:
            return _("The name “%(name)s” already stands for %(other)s.") % {"name": name, "other": other}
    if step.kind == Kind.UNIT and piece.parent and name_key(piece.parent) != name_key(piece.name):
        return _("A unit cannot be part of another unit.")
    parent = after["parent"]
    if parent and not context.find(parent, [Kind.UNIT]) and (Kind.UNIT, name_key(parent)) not in claimed:
        return _("there is no unit “%(name)s” in the plant or in the file") % {"name": parent}
    if after["retired_on"] and after["in_service_from"] and after["retired_on"] <= after["in_service_from"]:
        return _("Equipment is retired after it enters service, not before.")
    return ""


def _what_changes(step: _Step) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, float):
            return formats.number(value, 3, trim=True)
        if isinstance(value, list):
            return ", ".join(value) or formats.UNDEFINED
        return value if isinstance(value, str) else formats.date(value)

    pairs = [(_LABELS[name], old, step.after[name]) for name, old in step.before.items() if name != "attributes"]
    pairs += [(name, step.before["attributes"].get(name), new) for name, new in step.after["attributes"].items()]
    return f"{step.stored}: " + "; ".join(
        f"{label}: {shown(old)} → {shown(new)}" for label, old, new in pairs if old != new
    )


def _save(item: Equipment, facts: Facts, user: Any) -> None:
    for name in (*_PLAIN, "attributes"):
        setattr(item, name, Equipment._meta.get_field(name).to_python(facts[name]))  # type: ignore[union-attr]
    save_equipment(item, user, spellings=facts["spellings"])
