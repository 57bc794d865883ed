"""Puts the compiled translations into the wheel: those who install it have no gettext."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        compiled = runpy.run_path(str(root / "core" / "translations.py"))["compile_catalogues"](root / "locale")
        if version != "editable":
            assets = {"templates": root / "templates", "static": root / "static", "examples": root / "examples"}
            assets[compiled.relative_to(root).as_posix()] = compiled
            build_data["force_include"] |= {str(path): f"config/assets/{name}" for name, path in assets.items()}
