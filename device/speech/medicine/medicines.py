"""What is said of a medicine. The rules that shorten a food's name never touch one."""

import re

from device.data.catalog import facts as stored_facts
from device.data.catalog.facts import Medicine
from device.data.catalog.product import Product, Source
from device.data.text import tidy, uncapitalised, words_of
from device.speech.medicine import american_medicines as american
from device.speech.medicine import french_medicines as french
from device.speech.text.formats import joined, sentence
from device.speech.text.language import _, ngettext
from device.speech.text.voices import in_voice_of

MAX_STRENGTHS = 6  # A longer list is never cut: the Info button reads all of it instead.


def title(product: Product, with_size: bool = True) -> str:
    """Name, strength, form and pack."""
    facts = stored_facts.read(product.facts, Medicine)
    if not product.has_name:
        # Translators: Its digits follow. Two medicines share the code, or the record is damaged.
        return _("A medicine whose record is unclear, so I cannot name it")
    if product.source is Source.BDPM:
        has_strength = re.search(r"(?<![^\W\d])(?<![\d-])\d", product.name)
        parts = [french.name_and_form(product.name, facts), "" if has_strength else _no_strength()]
        pack = french.pack(product.size)
    else:
        form = american.in_english(tidy(facts.form).lower())
        parts = [american.name_of(product.name), _american_strength(product.name, facts), form]
        pack = american.pack(product.size)
    return ", ".join(filter(None, [*parts, pack if with_size else ""]))


def details(product: Product) -> list[str]:
    facts, language = stored_facts.read(product.facts, Medicine), product.name_language
    is_french = product.source is Source.BDPM
    pack = (french if is_french else american).whole_pack(product.size)
    route = in_voice_of(language, tidy(facts.route.replace(";", ", ")).lower())
    maker = in_voice_of(language, uncapitalised(tidy(facts.maker), is_name=True))
    about = joined(
        # Translators: How a medicine is taken, such as "oral". A full stop is added.
        route and sentence(_("Route: {route}").format(route=route)),
        # Translators: What a medicine's pack holds. A full stop is added.
        pack and sentence(_("Pack: {pack}").format(pack=pack)),
        # Translators: The company that sells a medicine. A full stop is added.
        maker and sentence(_("From {maker}").format(maker=maker)),
    )
    return [each for each in (_substances(facts), about) if each]


def allergens_unknown() -> str:
    # Translators: Follows a medicine's name. It must not sound as if there are none.
    return _("Allergens in medicines are not recorded.")


def _american_strength(name: str, facts: Medicine) -> str:
    strengths = american.strengths_of(facts, name)
    if len(strengths) > MAX_STRENGTHS:
        # Translators: In place of a long list. Info is the button.
        many = ngettext(
            "{count} strength, under Info", "{count} strengths, under Info", len(strengths)
        )
        return many.format(count=len(strengths))
    if strengths:
        return "; ".join(strengths)
    is_news = set(words_of(facts.generic_name)) - set(words_of(name))
    generic = (
        american.name_of(facts.generic_name) if is_news and len(facts.generic_name) < 80 else ""
    )
    return ", ".join(filter(None, [generic, _no_strength()]))


def _no_strength() -> str:
    # Translators: Between a medicine's name and its form. The record has none, or an unclear one.
    return _("strength not given")


def _substances(facts: Medicine) -> str:
    if not (substances := american.substances_of(facts)):
        return ""
    unsure = [*map(american.in_english, filter(None, substances)), _no_strength()]
    listing = "; ".join(american.strengths_of(facts) or unsure)
    # Translators: A medicine's active substances, with their strengths. A full stop is added.
    return sentence(_("Active ingredients: {list}").format(list=listing))
