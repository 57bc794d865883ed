"""The mapping of an imported file is offered again for the next file with the same headers."""

from msgspec.structs import replace

from core.intake.choices import Choices
from core.intake.models import Upload, UploadState
from core.intake.preview import Preview
from core.intake.table import Table
from core.names import name_key
from core.results import fingerprint


def shape_of(table: Table) -> str:
    return fingerprint(
        sorted(name_key(column.header) for column in table.columns if column.written or not table.guess.header_row)
    )


def recall(upload: Upload, choices: Choices, table: Table) -> Choices | None:
    """The choices with those of the last import of this shape filled in; None if that would add nothing."""
    if choices.recalled_from or choices.columns or choices.only:
        return None
    shape = shape_of(table)
    imports = upload.plant.uploads.filter(kind=upload.kind, state=UploadState.IMPORTED).defer("undo_data", "left_out")
    earlier = (imports.filter(shape=shape) | imports.filter(guessed_shape=shape)).order_by("-imported_at").first()
    if earlier is None:
        return None
    old, preview = Choices.load(earlier.choices), Preview.load(earlier.preview) or Preview()
    names = ["dates", "decimal", "timezone", "columns", "only", "ignore", "fill_down"]
    if earlier.shape != shape:  # the first guess is wrong in the same way again
        names += ["separator", "header_row"]
    if not table.guess.encoding.startswith("utf"):
        names.append("encoding")
    kept = {question.key: question.answer for question in preview.questions if question.remember and question.answer}
    merged = replace(
        choices,
        **{
            name: getattr(choices, name) if getattr(choices, name) not in (None, [], {}) else getattr(old, name)
            for name in names
        },
        answers=kept | choices.answers,
    )
    return None if merged == choices else replace(merged, recalled_from=earlier.name)
