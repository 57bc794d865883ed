"""The base of the commands that test durations."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.errors import UserError
from core.intake.problems import shorten
from reliability.columns import Column
from reliability.management.base import LogCommand
from reliability.methods.rules import Engine, Rule
from reliability.reports import sentences
from reliability.services.study import Settings, Study
from reliability.wording import Words


class DurationsCommand(LogCommand):
    study: Study
    words = Words()

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--rule", choices=[rule.value for rule in Rule], default="fiducial", help=_("how a verdict is reached"))
        add("--alpha", type=float, default=0.05, help=_("the accepted risk of a false alarm (default: 0.05)"))
        add("--engine", choices=[item.value for item in Engine], default="exact", help=_("how risks are worked out"))
        add("--deratings", action="store_true", help=_("count deratings as outages too"))
        add(
            "--bands",
            action="append",
            metavar="ATTR=EDGES",
            help=_("where to cut a numeric attribute, such as age=10,20,30; age=none keeps each value apart"),
        )

    def add_attributes(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--by", action="extend", nargs="+", metavar="ATTR", help=_("an attribute to compare by (default: unit)")
        )

    def open_study(self, options: dict[str, Any], described: list[str] | None = None) -> dict[str, str]:
        """Read the log into `self.study`. Returns the log's name for each attribute as it was typed."""
        log = self.read_log(options)
        pairs = dict(_pair(text, "ATTR=VARIETY") for text in described or ())
        names = {typed: self.attribute(log, typed) for typed in pairs or options["by"] or ["unit"]}
        if len(set(names.values())) < len(described or ()):
            raise UserError(
                _("Describe the object by one variety of each attribute that matters, and by one at least.")
            )
        bands = dict(_pair(text, "--bands ATTR=EDGES") for text in options["bands"] or ())
        settings = Settings(
            attributes=tuple(dict.fromkeys(names.values())),
            states=(options["state"],),
            rule=Rule(options["rule"]),
            engine=Engine(options["engine"]),
            alpha=options["alpha"],
            join_minutes=options["join"],
            deratings=options["deratings"],
            bands={self.attribute(log, name): _edges(text) for name, text in bands.items()},
            varieties={names[typed]: (self.variety(log, names[typed], text),) for typed, text in pairs.items()},
        )
        self.study = Study(log, settings)
        self._warn_of_data()
        return names

    def _warn_of_data(self) -> None:
        sample = self.study.sample
        self.warn(" ".join(sentences.about_pool(sample)))
        if sample.slices:
            advice = _("To join them, add --join %(minutes)d.") % {"minutes": sample.slices.minutes}
            self.warn(f"{sentences.sliced(sample.slices)} {advice}")
        if not sample.varies:
            self.warn(sentences.too_little(sample))


def _pair(text: str, usage: str) -> tuple[str, str]:
    name, _equals, value = text.partition("=")
    if not name or not value:
        raise UserError(_("“%(text)s” should be written as %(usage)s.") % {"text": shorten(text), "usage": usage})
    return name, value


def _edges(text: str) -> tuple[float, ...]:
    if text == "none":
        return ()
    edges = Column.of(text.replace(",", " ").split()).numbers()
    if edges is None:
        raise UserError(_("--bands takes numbers such as age=10,20,30, not “%(text)s”.") % {"text": shorten(text)})
    return tuple(edges.tolist())
