from core.intake.equipment.importer import EquipmentImporter

IMPORTERS = [EquipmentImporter()]
