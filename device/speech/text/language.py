"""The language being spoken, and gettext's functions for it.

Write each sentence whole inside `_()`, with named placeholders and a note for its translator.
`scripts/translations` then adds it to every `.po` file.
"""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from device.data.languages import ENGLISH, TRANSLATIONS

_language = ContextVar("language", default=ENGLISH)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Sentences made inside the block are in `language`. Outside any, they are in English."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    return _language.get()


def _(message: str) -> str:
    return _translations(current_language()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translations(current_language()).ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    """For a short message that English uses in more than one sense."""
    return _translations(current_language()).pgettext(context, message)


@cache
def _translations(language: str) -> gettext.NullTranslations:
    """Compiled in memory, so that there is no build step and no compiled file to go stale."""
    if language == ENGLISH:
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with (TRANSLATIONS / f"{language}.po").open("rb") as file:
        write_mo(compiled, read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
