"""What an app provides so that its records can be uploaded, previewed, imported and undone.

An app lists its importers as `IMPORTERS` in a module called `importers`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from core.discovery import app_modules
from core.intake.fields import Field
from core.intake.models import Upload
from core.intake.problems import Problem
from core.intake.table import Table
from core.names import name_key
from core.plants.access import Action
from core.plants.equipment import ANY_KIND, Directory
from core.plants.models import Equipment, Plant
from core.text import Text


@dataclass(frozen=True)
class Question:
    """Something only the user knows. `answer` is the one in force; a required question with none holds the import up.

    With no `choices` the answer is typed. Questions of one `group` are shown together under that heading. A
    remembered answer is offered again for the next file of the same shape.
    """

    key: str
    label: Text
    choices: Sequence[tuple[str, Text]] = ()
    answer: str | None = ""
    group: Text = ""
    hint: Text = ""
    required: bool = True
    remember: bool = False
    input: Literal["text", "month", "date"] = "text"


@dataclass(frozen=True)
class Sample:
    """A few rows: worded for the preview, or with typed values for a template."""

    header: Sequence[Text] = ()
    rows: Sequence[Sequence[Any]] = ()


@dataclass
class Reading:
    """What a file says, whatever is already stored.

    `equipment` gives the kind of each object that the file names; those that the plant lacks are offered for
    creation. `table` is the table that was read, if the importer turned the one it was given.
    """

    records: Any = None
    skipped: Sequence[Problem] = ()
    bad: Sequence[Problem] = ()
    warnings: Sequence[str] = ()
    questions: Sequence[Question] = ()
    equipment: Mapping[str, str] = field(default_factory=dict)
    sample: Sample = Sample()
    table: Table | None = None


@dataclass
class Changes:
    """What importing would do now. `details` says what changes in which row."""

    new: int = 0
    changed: int = 0
    same: int = 0
    plan: Any = None
    details: Sequence[Problem] = ()
    warnings: Sequence[str] = ()
    bad: Sequence[Problem] = ()
    skipped: Sequence[Problem] = ()


class ImportContext:
    def __init__(self, upload: Upload, user: Any, progress: Callable[[float], None] = lambda share: None) -> None:
        self.upload, self.plant, self.user = upload, upload.plant, user
        self.answers: dict[str, str] = {}
        # Each of an importer's steps reports its own progress, from 0 to 1.
        self.progress = progress
        self.directory = Directory(self.plant)
        # By name_key: the equipment that the user has joined a spelling to.
        self.joined: dict[str, Equipment] = {}

    def find(self, name: str, kinds: Sequence[str] = ANY_KIND) -> Equipment | None:
        """The equipment of that name. None means that it is still to be created."""
        joined = self.joined.get(name_key(name))
        return self.directory.find(name, kinds) or (joined if joined and joined.kind in kinds else None)


class Importer(ABC):
    kind: str
    title: Text
    description: Text
    action: Action = Action.IMPORT_DATA
    order: int = 50
    # Whether a name stands for equipment of any kind, or only of the kind that `Reading.equipment` gives.
    any_kind_of_equipment = True
    creates_equipment = True
    # Whether columns that hold no field are kept, as attributes.
    keeps_other_columns = True

    @abstractmethod
    def fields(self, context: ImportContext) -> Sequence[Field]: ...

    @abstractmethod
    def read(self, table: Table, context: ImportContext) -> Reading:
        """Turn the table into records. It writes nothing."""

    @abstractmethod
    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        """Set the records against what is stored: for the preview, and again with the plant locked."""

    @abstractmethod
    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> Any:
        """Write, inside the import's transaction. Returns the JSON data that `undo` will need."""

    @abstractmethod
    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        """Take back all that `store` did, or raise UserError."""

    @abstractmethod
    def template(self, plant: Plant) -> Sample: ...

    @abstractmethod
    def result_url(self, upload: Upload) -> str:
        """The page that shows what was imported."""

    def next_steps(self, upload: Upload) -> Iterable[tuple[Text, str]]:
        """Labels and addresses of what to do with the imported data, the likeliest first."""
        return ()


@cache
def importers() -> dict[str, Importer]:
    found = [importer for module in app_modules("importers") for importer in module.IMPORTERS]
    return {importer.kind: importer for importer in sorted(found, key=lambda importer: importer.order)}
