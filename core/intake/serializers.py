from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.intake.importing import importers
from core.intake.models import Upload
from core.intake.options import DATE_ORDERS, DECIMAL_MARKS
from core.intake.services.uploads import preview_of
from core.jobs.api import JobSerializer


def _text(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(required=False, allow_null=True, max_length=200, help_text=help_text or None)


def _texts() -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(allow_blank=True, max_length=1000), required=False)


def _keyed(child: serializers.Field, help_text: str) -> serializers.DictField:
    def keys_are_text(value: dict[str, Any]) -> None:
        for key in value:
            serializers.CharField(max_length=1000).run_validation(key)

    return serializers.DictField(child=child, required=False, help_text=help_text, validators=[keys_are_text])


class ImportChoicesSerializer(serializers.Serializer[Any]):
    """What the file cannot tell. Whatever is left out stays as it was; null goes back to the guess."""

    sheet = _text()
    encoding = _text()
    separator = _text("One character, or `tab`.")
    header_row = serializers.IntegerField(required=False, allow_null=True, min_value=0, max_value=1_000_000)
    dates = serializers.ChoiceField(DATE_ORDERS, required=False, allow_null=True)
    decimal = serializers.ChoiceField(DECIMAL_MARKS, required=False, allow_null=True)
    timezone = _text("The plant's, unless given.")
    columns = _keyed(_texts(), "Field → the headers that hold it. Two headers are joined.")
    only = _keyed(_texts(), "Header → the values whose rows are kept.")
    ignore = _texts()
    fill_down = _texts()
    answers = _keyed(serializers.CharField(allow_blank=True, max_length=1000), "The key of a question → its answer.")
    equipment = _keyed(
        serializers.CharField(max_length=1000),
        "An unknown name → `new:KIND`, `id:EQUIPMENT_ID` or `as:ANOTHER_NEW_NAME`.",
    )


class ImportFileSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([])
    file = serializers.FileField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"] = serializers.ChoiceField(list(importers()))


class ImportConfirmSerializer(serializers.Serializer[Any]):
    skip_bad = serializers.BooleanField(default=False, help_text="Import the good rows although some are bad.")
    revision = serializers.IntegerField(required=False, help_text="Refuse if the preview is no longer this one.")


class ImportSerializer(serializers.ModelSerializer[Upload]):
    kind = serializers.CharField(read_only=True)
    uploaded_by = serializers.CharField(source="uploaded_by.username", read_only=True, allow_null=True)

    class Meta:
        model = Upload
        fields: tuple[str, ...] = (
            "id", "kind", "name", "size", "sha256", "state", "new", "changed", "same", "skipped", "bad",
            "uploaded_by", "uploaded_at", "imported_at", "undone_at",
        )  # fmt: skip
        read_only_fields = fields


class ImportDetailSerializer(ImportSerializer):
    job = JobSerializer(read_only=True, allow_null=True)
    choices = serializers.DictField(read_only=True)
    preview = serializers.SerializerMethodField(
        help_text="Null until `job` has worked it out. It has `ready`, `error`, `guess`, `fields`, `columns`, "
        "`questions`, `new_names`, `counts`, `warnings`, and the first `changes`, `skipped` and `bad` rows."
    )

    class Meta(ImportSerializer.Meta):
        fields = read_only_fields = (*ImportSerializer.Meta.fields, "revision", "choices", "job", "preview")

    @extend_schema_field(serializers.DictField(allow_null=True))
    def get_preview(self, upload: Upload) -> dict[str, Any] | None:
        preview = preview_of(upload)
        if preview is None:
            return None
        return {"ready": preview.ready} | {key: value for key, value in preview.dump().items() if key != "history"}
