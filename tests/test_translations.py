import re
from collections import Counter

import pytest

from tools.catalogues import entries
from tools.strings import all_strings

PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%[sd]|\{\w*\}")
# Two English words in a row. Codes, options and names of formats may stand in Russian text.
ENGLISH = re.compile(r"\b[a-z]{3,} [a-z]{3,}\b")


@pytest.fixture(scope="module")
def used():
    return {string.key: string for string in all_strings()}


@pytest.fixture(scope="module")
def catalogue():
    return entries()


def forms_of(entry):
    return list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]


def test_every_string_has_its_russian(used, catalogue):
    done = {(entry.msgctxt, entry.msgid) for entry in catalogue if entry.translated()}
    assert [f"{string.file}: {string.message}" for key, string in used.items() if key not in done] == []


def test_no_translation_is_unused_or_given_twice(used, catalogue):
    counts = Counter((entry.msgctxt, entry.msgid) for entry in catalogue)
    assert [key for key, count in counts.items() if count > 1 or key not in used] == []


def test_translations_keep_their_placeholders_and_three_plural_forms(catalogue):
    for entry in catalogue:
        wanted = set(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
        assert len(forms_of(entry)) == (3 if entry.msgid_plural else 1), entry.msgid
        assert all(set(PLACEHOLDER.findall(form)) == wanted for form in forms_of(entry)), entry.msgid


def test_no_english_sentence_stands_in_for_its_russian(catalogue):
    copied = [entry.msgid for entry in catalogue if entry.msgid in forms_of(entry) and ENGLISH.search(entry.msgid)]
    assert copied == []
