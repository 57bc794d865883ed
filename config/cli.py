"""The `zveno` command, which `run.py` and `manage.py` also end in."""

import io
import os
import sys

import core

HELP = ("help", "--help", "-h")


def main() -> None:
    arguments = sys.argv[1:]
    _print_utf8()
    if arguments in (["--version"], ["version"]):
        print(core.__version__)
        return
    if not arguments or (len(arguments) == 1 and arguments[0] in HELP):
        arguments = ["commands"]
    is_demo = arguments[0] == "demo" or (arguments[0] == "token" and "--demo" in arguments)
    # Set, not defaulted: another Django project's variable must not choose our database.
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings_demo" if is_demo else "config.settings"

    from django.core.management import execute_from_command_line

    try:
        execute_from_command_line(["zveno", *arguments])
        sys.stdout.flush()
    except BrokenPipeError:  # whoever read the output, `head` say, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


def _print_utf8() -> None:
    """Redirected output on Windows would otherwise be in a code page that lacks most of our letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
