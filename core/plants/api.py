"""The plant and its equipment by REST."""

import math
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import generics, serializers

from core.api import PlantApiMixin
from core.names import tidy
from core.plants.access import Action
from core.plants.models import Equipment, Plant
from core.plants.services.equipment import remove_equipment, save_equipment


class PlantSerializer(serializers.ModelSerializer):
    class Meta:
        model = Plant
        fields = ["code", "name", "timezone", "origin"]


class PlantDetail(PlantApiMixin, generics.RetrieveAPIView):
    """The token's plant."""

    read_action = Action.VIEW_PLANT
    serializer_class = PlantSerializer

    def get_object(self) -> Plant:
        return self.plant


class UnitOfThisPlant(serializers.PrimaryKeyRelatedField):
    def get_queryset(self) -> QuerySet[Equipment]:
        plant = getattr(self.context.get("view"), "plant", None)
        return Equipment.objects.filter(plant=plant)


class EquipmentSerializer(serializers.ModelSerializer):
    attributes = serializers.DictField(child=serializers.CharField(max_length=200), required=False)

    class Meta:
        model = Equipment
        fields = ["id", "kind", "name", "parent", "capacity_mw", "in_service_from", "retired_on", "attributes"]
        validators: list[Any] = []

    serializer_related_field = UnitOfThisPlant

    def validate_capacity_mw(self, value: float | None) -> float | None:
        if value is not None and not 0 < value < math.inf:
            raise serializers.ValidationError(_("The capacity must be above zero."))
        return value

    def validate_attributes(self, attributes: dict[str, str]) -> dict[str, str]:
        name = serializers.CharField(max_length=200)
        return {name.run_validation(tidy(key)): tidy(value) for key, value in attributes.items()}


class EquipmentView(PlantApiMixin, generics.GenericAPIView):
    read_action = Action.VIEW_EQUIPMENT
    write_action = Action.EDIT_EQUIPMENT
    serializer_class = EquipmentSerializer
    queryset = Equipment.objects.none()

    def get_queryset(self) -> QuerySet[Equipment]:
        return Equipment.objects.filter(plant=getattr(self, "plant", None))

    def perform_update(self, serializer: Any) -> None:
        item = serializer.instance or Equipment(plant=self.plant)
        for name, value in serializer.validated_data.items():
            setattr(item, name, value)
        serializer.instance = save_equipment(item, self.user)

    perform_create = perform_update


class EquipmentList(EquipmentView, generics.ListCreateAPIView):
    """Units, their boilers and turbines, and other equipment that has a log of its own."""

    filterset_fields = ["kind"]


class EquipmentDetail(EquipmentView, generics.RetrieveUpdateDestroyAPIView):
    """One piece of equipment. It can be deleted only while nothing is recorded of it."""

    def perform_destroy(self, instance: Equipment) -> None:
        remove_equipment(instance, self.user)
