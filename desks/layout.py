"""What a desk is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.plants.models import Plant
from core.reports import Block, Figure, Finding, Link, Report, Table
from core.text import Text


@dataclass(frozen=True)
class Panel:
    """Findings under a title. With none, it says `calm`, or is left out if that is empty too."""

    title: Text
    findings: Sequence[Finding]
    calm: Text = ""


@dataclass(frozen=True)
class Desk:
    """`start` is what to do next at a plant with nothing to show yet."""

    question: Text
    buttons: Sequence[Link] = ()
    start: Sequence[Finding] = ()
    panels: Sequence[Panel] = ()
    figures: Sequence[Figure] = ()
    body: Sequence[Block] = ()

    @property
    def shown_panels(self) -> list[Panel]:
        return [panel for panel in self.panels if panel.findings or (panel.calm and not self.start)]

    def details(self, plant: Plant, title: Text) -> Report:
        """The charts and tables. A table with no rows is shown only if it has something to say."""
        body = [
            part for part in self.body if not isinstance(part, Table) or part.rows or (part.empty and not self.start)
        ]
        return Report(title, str(plant), origin=plant.origin, body=body)
