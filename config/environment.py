"""The environment variables. A wrong one is noted, not raised: it must stop the server, but no file command."""

import ipaddress
import locale
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs

from core.system.home import read_secret_key

LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
DEFAULT_OPTIONS: dict[str, dict[str, Any]] = {
    # IMMEDIATE: a transaction that began by reading could not wait for the write lock later.
    SQLITE: {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode = WAL"},
    POSTGRESQL: {"connect_timeout": 5},
}
SHORTEST_SECRET_KEY = 50


def _read(name: str) -> str:
    return os.environ.get(name, "").strip()


class Environment:
    def __init__(self) -> None:
        self.wrong: set[str] = set()

    def home(self) -> Path:
        return Path(_read("ZVENO_HOME") or platformdirs.user_data_dir("zveno", appauthor=False)).expanduser().absolute()

    def secret_key(self) -> str:
        given = _read("ZVENO_SECRET_KEY")
        if given and len(given) < SHORTEST_SECRET_KEY:
            self.wrong.add("ZVENO_SECRET_KEY")
        return given or read_secret_key(self.home())

    def database(self) -> dict[str, Any]:
        database: dict[str, Any] = {"ENGINE": SQLITE, "NAME": str(self.home() / "zveno.sqlite3")}
        if url := _read("DATABASE_URL"):
            try:
                database = dict(dj_database_url.parse(url))
            except ValueError:
                database = {}
        if database.get("ENGINE") not in DEFAULT_OPTIONS or database["NAME"] in ("", ":memory:"):
            self.wrong.add("DATABASE_URL")
            return {}  # no database at all, rather than quietly another one
        options = DEFAULT_OPTIONS[database["ENGINE"]] | database.get("OPTIONS", {})
        return database | {"OPTIONS": options, "CONN_MAX_AGE": 3600, "CONN_HEALTH_CHECKS": True}

    def redis_url(self) -> str:
        return self._url("REDIS_URL", ("redis", "rediss"), path=r"(/\d*)?")

    def public_url(self) -> str:
        return self._url("ZVENO_URL", ("http", "https"), path="/?").rstrip("/").lower()

    def allowed_hosts(self) -> list[str]:
        """With no public address given, a plant's PC is reached by whatever name or number it has."""
        host = urlsplit(self.public_url()).hostname
        return [f"[{host}]" if ":" in host else host, *LOOPBACK_HOSTS] if host else ["*"]

    def trusted_proxy(self) -> str:
        proxy = _read("ZVENO_PROXY") or ("127.0.0.1" if self.public_url().startswith("https://") else "")
        if proxy not in ("", "*"):
            try:
                ipaddress.ip_address(proxy)
            except ValueError:
                self.wrong.add("ZVENO_PROXY")
        return proxy

    def language(self) -> str:
        chosen = _read("ZVENO_LANGUAGE").lower()
        if chosen in ("ru", "en"):
            return chosen
        if chosen:
            self.wrong.add("ZVENO_LANGUAGE")
        system = _read("LC_ALL") or _read("LC_MESSAGES") or _read("LANG")
        with suppress(ValueError):
            system = system or locale.getlocale()[0] or ""  # Windows says "Russian_Russia"
        return "ru" if system.lower().startswith("ru") else "en"

    def count(self, name: str, default: int) -> int:
        text = _read(name)
        if text.isdecimal() and int(text) > 0:
            return int(text)
        if text:
            self.wrong.add(name)
        return default

    def _url(self, name: str, schemes: tuple[str, ...], path: str) -> str:
        url = _read(name)
        with suppress(ValueError):
            parts = urlsplit(url)
            if parts.scheme in schemes and parts.hostname and parts.port != 0 and re.fullmatch(path, parts.path):
                return url
        if url:
            self.wrong.add(name)
        return ""
