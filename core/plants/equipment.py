"""Finding equipment by any spelling of its name."""

from collections.abc import Sequence

from core.names import name_key
from core.plants.models import Alias, Equipment, Kind, Plant

ANY_KIND = (Kind.UNIT, Kind.OTHER, Kind.BOILER, Kind.TURBINE)


class Directory:
    """A plant's equipment, read once."""

    def __init__(self, plant: Plant) -> None:
        self.by_id = {item.pk: item for item in plant.equipment.select_related("parent")}
        self._by_name: dict[tuple[str, str], Equipment] = {}
        for alias in Alias.objects.filter(equipment__plant=plant):
            item = self.by_id[alias.equipment_id]
            self._by_name[item.kind, name_key(alias.spelling)] = item
        self._by_name.update({(item.kind, item.key): item for item in self.by_id.values()})

    def find(self, name: str, kinds: Sequence[str] = ANY_KIND) -> Equipment | None:
        """Unit 1 and boiler 1 may share a name: the first of `kinds` that has it wins."""
        key = name_key(name)
        return next((self._by_name[kind, key] for kind in kinds if (kind, key) in self._by_name), None)
