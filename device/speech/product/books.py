"""What is said of a book. The rules that shorten a food's name never touch its title."""

from device.data.catalog import facts as stored_facts
from device.data.catalog.facts import Book
from device.data.catalog.product import Product
from device.data.text import tidy, uncapitalised, without_markup
from device.speech.text.formats import sentence
from device.speech.text.language import _
from device.speech.text.voices import in_voice_of

MAX_EXTRA_LENGTH = 80  # characters of a subtitle or of authors. Longer ones are left to Info.


def title(product: Product) -> str:
    facts = stored_facts.read(product.facts, Book)
    extras = [each for each in (facts.subtitle, facts.by) if len(each) <= MAX_EXTRA_LENGTH]
    # Translators: The title follows, and perhaps the author. A full stop is added.
    return _("Book: {title}").format(title=_quoted(product, product.name, *extras))


def details(product: Product) -> list[str]:
    facts = stored_facts.read(product.facts, Book)
    extras = [each for each in (facts.subtitle, facts.by) if len(each) > MAX_EXTRA_LENGTH]
    binding = "" if facts.binding.lower().startswith("unknown") else facts.binding
    about = _quoted(product, *extras, facts.publisher, facts.published, binding)
    # Translators: A book's publisher, date and binding. A full stop is added.
    return [sentence(_("Edition: {about}").format(about=about))] if about else []


def _quoted(product: Product, *texts: str) -> str:
    parts = (
        uncapitalised(tidy(without_markup(each)), is_name=True).rstrip(" ./:") for each in texts
    )
    return in_voice_of(product.name_language, ", ".join(filter(None, parts)))
