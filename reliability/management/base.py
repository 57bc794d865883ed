"""The base of the commands that read an outage log."""

import datetime as dt
from typing import Any

from django.core.management.base import CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from core import formats
from core.commands import FileCommand
from core.errors import UserError
from core.intake import options as reading_options
from core.intake.headers import split_unit
from core.intake.parse.spellings import DAY, read_moment
from core.intake.problems import shorten
from core.intake.table import quoted
from core.names import name_key
from reliability.labels import attribute_label, variety_label
from reliability.log import FIRST_YEAR, LAST_YEAR, EventLog
from reliability.reading.words import Vocabulary
from reliability.services.log_files import LogFile, read_log_file
from reliability.states import FAMILIES, MEANINGS, STATES

LONGEST_JOIN = 366 * 24 * 60


class LogCommand(FileCommand):
    file: LogFile

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        reading_options.add_arguments(parser)
        add = parser.add_argument_group(_("reading the log")).add_argument
        add("--means", action="append", metavar="VALUE=STATE", help=_("what a word in the state column means"))
        add(
            "--state",
            default="forced",
            metavar="FAMILY",
            help=_("which events the tests use: forced (the default), another family, a finer state, or all"),
        )
        add("--join", type=float, default=0, metavar="MINUTES", help=_("the gap to bridge between rows of one outage"))
        add("--as-of", metavar="DATE", help=_("the moment after which an end is only a forecast (default: now)"))

    def read_log(self, options: dict[str, Any]) -> EventLog:
        """Every usable row, not yet joined. Warnings and bad rows go to standard error."""
        options["state"] = _state(options["state"])
        if not 0 <= options["join"] <= LONGEST_JOIN:
            raise UserError(_("--join takes minutes, from 0 up to a year."))
        as_of = moment_of(options["as_of"], "--as-of", options.get("dates")) if options["as_of"] else None
        means = dict(map(_meaning, options["means"] or ()))
        self.file = read_log_file(options["file"], reading_options.from_arguments(options), means, as_of)
        for warning in self.file.warnings:
            self.warn(warning)
        for problem in self.file.bad:
            self.warn(_("Left out: %(problem)s.") % {"problem": problem})
        self.report_skipped()
        return self.file.log

    def report_skipped(self) -> None:
        if self.file.skipped:
            message = _("Rows skipped: %(count)s. The command `events` lists them with their reasons.")
            self.warn(message % {"count": formats.number(len(self.file.skipped))})

    def attribute(self, log: EventLog, name: str) -> str:
        """The log's own name for an attribute, given any spelling of it or the header of its column."""
        names = log.attribute_names()
        if name in names:
            return name
        spellings = [(known, known) for known in names] + [*self.file.headers.items()]
        spellings += [(split_unit(spelling)[0], known) for spelling, known in spellings]
        for language in ("en", "ru"):
            with translation.override(language):
                spellings += [(attribute_label(known), known) for known in names]
        for spelling, known in spellings:
            if known in names and name_key(spelling) == name_key(name):
                return known
        message = _("The log has no attribute “%(name)s”. It has: %(names)s.")
        raise UserError(message % {"name": shorten(name), "names": quoted(names, 40)})

    def variety(self, log: EventLog, attribute: str, text: str) -> str:
        """The log's own spelling of a variety. One that it lacks stays as typed: an object may have no events."""
        varieties = log.column(attribute).varieties
        wanted = {name_key(text), text.lstrip("0") if attribute == "month" else None}
        if attribute in ("state", "finer_state"):
            wanted.add(Vocabulary().meaning(text))
        for variety in varieties:
            if wanted & {variety, name_key(variety), name_key(variety_label(attribute, variety))}:
                return variety
        return text


def moment_of(text: str, flag: str, order: str | None = None) -> dt.datetime:
    """A date on the command line, in any spelling that a file may use."""
    if found := read_moment(text):
        day, clock = found
        days = {getattr(day, each) for each in ([order] if order else day.orders)} - {None}
        if len(days) == 1:
            moment = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=days.pop() * DAY + clock.seconds)
            if FIRST_YEAR <= moment.year <= LAST_YEAR:
                offset = clock.offset
                return moment if offset is None else moment.replace(tzinfo=dt.timezone(dt.timedelta(seconds=offset)))
    raise UserError(
        _("%(flag)s takes a date such as 2024-01-31, not “%(text)s”.") % {"flag": flag, "text": shorten(text)}
    )


def _state(text: str) -> str:
    state = "all" if text.casefold() in ("all", "все") else Vocabulary().meaning(text)
    if state is None or state not in ("all", *STATES):
        message = _("“%(name)s” is not a state. Use one of: %(states)s.")
        raise UserError(message % {"name": shorten(text), "states": ", ".join(["all", *FAMILIES])})
    return state


def _meaning(text: str) -> tuple[str, str]:
    word, equals, state = text.rpartition("=")
    if not equals:
        raise UserError(
            _("“%(text)s” should be written as %(usage)s.") % {"text": shorten(text), "usage": "--means VALUE=STATE"}
        )
    if meaning := Vocabulary().meaning(state):
        return word, meaning
    raise UserError(
        _("“%(name)s” is not a state. Use one of: %(states)s.")
        % {"name": shorten(state), "states": ", ".join(MEANINGS)}
    )
