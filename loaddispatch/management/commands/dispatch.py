"""`zveno dispatch FILE --load MW`"""

import re
from dataclasses import dataclass
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.commands import FileCommand
from core.errors import UserError
from core.formats import number
from core.intake.options import add_arguments, from_arguments
from core.intake.problems import shorten, stop_at_bad
from core.intake.reader import read_table
from loaddispatch.methods.fleet import Unit
from loaddispatch.methods.sharing import Mode, Sharing
from loaddispatch.reading.units import STANDALONE_FIELDS, read_units
from loaddispatch.services.calculation import distribute, units_of_rows
from loaddispatch.wording import MODE_LABELS, MODE_MEANINGS, fuel_against_equal


@dataclass(frozen=True)
class Answer:
    mode: Mode
    units: list[Unit]
    sharing: Sharing
    equal: Sharing


class Command(FileCommand):
    help = gettext_lazy("Share a plant load among the running units")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--load", required=True, metavar="MW", help=_("the plant load"))
        parser.add_argument(
            "--mode",
            choices=[mode.value for mode in Mode],
            default=Mode.CONDITION.value,
            help=_("how to share it (default: condition)"),
        )
        add_arguments(parser)

    def answer(self, options: dict[str, Any]) -> Answer:
        mode, load = Mode(options["mode"]), _load(str(options["load"]))
        table = read_table(options["file"], STANDALONE_FIELDS, from_arguments(options))
        rows, bad = read_units(table)
        stop_at_bad(table, bad)
        if not rows:
            raise UserError(_("The table has headers but no usable rows."))
        running, standby, caveats = units_of_rows(rows)
        sharing, equal = (distribute(running, load, each, standby) for each in (mode, Mode.EQUAL))
        skipped = [_("Skipped: %(problem)s") % {"problem": problem} for problem in (*table.skipped, *bad)]
        for warning in (*table.warnings, *skipped, *caveats.sentences()):
            self.warn(warning)
        if sharing.plant_mw != load:
            self.warn(_("The load is rounded to %(load)s MW.") % {"load": number(sharing.plant_mw, 6, trim=True)})
        return Answer(mode, running, sharing, equal)

    def document(self, answer: Answer) -> dict[str, Any]:
        loads = zip(answer.units, answer.sharing.setpoints_mw, strict=True)
        return {
            "plant_mw": answer.sharing.plant_mw,
            "mode": answer.mode.value,
            "setpoints": [{"unit": unit.name, "mw": mw} for unit, mw in loads],
            "fuel": answer.sharing.fuel,
            "fuel_equal": answer.equal.fuel,
        }

    def show(self, answer: Answer) -> None:
        sharing, equal = answer.sharing, answer.equal
        self.say(f"{MODE_LABELS[answer.mode]}. {MODE_MEANINGS[answer.mode]}\n")
        rows = [
            [
                unit.name,
                *(number(mw, 1) for mw in (unit.min_mw, unit.max_mw)),
                number(unit.score, 3),
                number(mw, 1),
                number(even, 1),
            ]
            for unit, mw, even in zip(answer.units, sharing.setpoints_mw, equal.setpoints_mw, strict=True)
        ]
        rows.append([_("Total"), "", "", "", number(sharing.plant_mw, 1), number(equal.plant_mw, 1)])
        if sharing.fuel is not None:
            rows.append([_("Fuel per hour"), "", "", "", number(sharing.fuel, 2), number(equal.fuel, 2)])
        self.table([_("Power unit"), _("Min"), _("Max"), _("Score"), _("Setpoint, MW"), _("Equal shares")], rows)
        if answer.mode is not Mode.EQUAL and (comparison := fuel_against_equal(sharing.fuel, equal.fuel)):
            self.say(f"\n{comparison}")


def _load(text: str) -> float:
    """A comma before three digits could mark thousands or decimals, so it is refused."""
    digits = "".join(text.split())
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]*|,[0-9]{1,2})?", digits):
        raise UserError(_("--load needs megawatts, such as 1330 or 1330.5, not “%(text)s”.") % {"text": shorten(text)})
    return float(digits.replace(",", "."))
