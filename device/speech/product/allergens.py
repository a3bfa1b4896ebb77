"""What is said of allergens. Finding none proves nothing, so nothing here can say "free of"."""

from collections.abc import Iterable, Sequence

from device.data.allergens.avoided import Avoided, meaning_of
from device.data.allergens.records import AllergenEvidence, evidence_in
from device.data.allergens.search import Findings, find_in_text
from device.data.allergens.vocabulary import ALLERGENS
from device.data.catalog.product import Product
from device.speech.text.formats import current_locale, joined, listed
from device.speech.text.language import _, current_language, pgettext

# A record's own words are read out, and a long or hostile one must not hold up the product's name.
_MAX_QUOTED, _MAX_QUOTE_LENGTH = 3, 40


def warning(products: Sequence[Product], avoided: Iterable[str]) -> str:
    meanings = [meaning_of(typed) for typed in avoided]
    return _warning(evidence_in(products, _own_words(meanings)).findings, meanings)


def warning_in_text(text: str, avoided: Iterable[str]) -> str:
    """The warning for OCR text. Only part of the pack may be read, so "" is no all-clear."""
    meanings = [meaning_of(typed) for typed in avoided]
    return _warning(find_in_text(text, _own_words(meanings)), meanings)


def caveat(products: Sequence[Product], avoided: Iterable[str] = ()) -> str:
    """What follows the name, so that silence about an allergen never sounds like an all-clear.

    Given `avoided`, it also suits an answer with a warning, and is empty if it has nothing to add.
    """
    meanings = [meaning_of(typed) for typed in avoided]
    evidence = evidence_in(products, _own_words(meanings))
    unconfirmed = [each for each in meanings if not _is_confirmed(each, evidence.findings)]
    if meanings and not unconfirmed:
        return ""
    if gap := _gap(evidence) or _own_word_gap(evidence, unconfirmed):
        return gap
    if _warning(evidence.findings, meanings):
        return ""
    # Translators: follows a product's name hundreds of times, so keep it to about one second. The
    # record lists none of the user's allergens. It must not sound like "safe" or "free of".
    return _("None of yours listed.")


def gap(products: Sequence[Product]) -> str:
    """Why allergens may be missed, such as that no ingredients are recorded, or ""."""
    return _gap(evidence_in(products))


def full_caveat() -> str:
    # Translators: the long form of "None of yours listed."
    return _("None of your allergens is listed, but the record may be incomplete.")


def summary(products: Sequence[Product], avoided: Iterable[str] = ()) -> str:
    meanings = [meaning_of(typed) for typed in avoided]
    evidence = evidence_in(products)
    declared = evidence.declared.certain
    spotted = evidence.in_ingredients.certain - declared
    named = evidence.in_name.certain - declared - spotted
    sentences = []
    if declared:
        # Translators: {allergens} is a list, such as "milk and soy".
        sentences.append(_("Allergens listed: {allergens}.").format(allergens=_list(declared)))
    if spotted and declared:
        # Translators: follows "Allergens listed: ...".
        also = _("The ingredients also mention {allergens}.")
        sentences.append(also.format(allergens=_list(spotted)))
    elif spotted:
        # Translators: {allergens} is a list, such as "milk and soy".
        found = _("Allergens in the ingredients: {allergens}.")
        sentences.append(found.format(allergens=_list(spotted)))
    if possible := evidence.findings.possible:
        # Translators: {allergens} is a list, such as "milk and soy".
        sentences.append(_("May contain {allergens}.").format(allergens=_list(possible)))
    if not sentences:
        # Translators: it must not sound like "there are none".
        sentences.append(_("Allergens: none listed."))
    if named:
        # Translators: the product's name, as in "Peanut bar".
        sentences.append(_("The name suggests {allergens}.").format(allergens=_list(named)))
    if meanings and not warning(products, [each.typed for each in meanings]):
        return joined(*sentences, _gap(evidence), full_caveat())
    # Translators: ends what Info says about allergens.
    return joined(*sentences, _gap(evidence), _("The record may be incomplete."))


def _warning(findings: Findings, meanings: Sequence[Avoided]) -> str:
    certain = _names(findings.certain, meanings)
    possible = _names(findings.possible, meanings, already=findings.certain)
    if certain and possible:
        # Translators: both are lists of allergens.
        text = _("Warning: {certain}; may contain {possible}.")
    elif certain:
        # Translators: {certain} is a list of allergens that the product has.
        text = _("Warning: {certain}.")
    elif possible:
        # Translators: {possible} is a list of allergens.
        text = _("Warning: may contain {possible}.")
    else:
        text = ""
    text = text.format(certain=listed(certain), possible=listed(possible))
    if all(_is_confirmed(each, findings) for each in meanings):
        return text
    return joined(text, _unplaced_warning(findings))


def _unplaced_warning(findings: Findings) -> str:
    """Warns of a word that the record flags but the vocabulary lacks. It could be the user's."""
    if words := findings.unplaced & findings.certain:
        # Translators: {words} are quoted from the record, and may be in any language.
        return _("Warning: an allergen that I do not know, {words}.").format(words=_list(words))
    if words := findings.unplaced:
        # Translators: {words} are quoted from the record, and may be in any language.
        text = _("Warning: may contain an allergen that I do not know, {words}.")
        return text.format(words=_list(words))
    return ""


def _names(
    found: frozenset[str], meanings: Sequence[Avoided], already: frozenset[str] = frozenset()
) -> list[str]:
    """The names to warn of. The user's own word is preferred: "wheat", rather than "gluten"."""
    names = []
    for meaning in meanings:
        groups = [group for group in meaning.groups if group in found - already]
        if meaning.own_word in found and (groups or not meaning.groups):
            names.append(meaning.typed)
        else:
            names += map(spoken_allergen, groups)
    return list(dict.fromkeys(names))


def _is_confirmed(meaning: Avoided, findings: Findings) -> bool:
    return not findings.certain.isdisjoint(meaning.groups or [meaning.own_word])


def _gap(evidence: AllergenEvidence) -> str:
    if not evidence.has_ingredients:
        # Translators: follows a product's name.
        return _("No ingredients recorded, so allergens may be missed.")
    if not evidence.languages:
        # Translators: follows a product's name.
        return _("Ingredients in a language I do not know, so allergens may be missed.")
    if evidence.is_partial:
        # Translators: follows a product's name. The sheet is the user's own spreadsheet.
        return _("Your sheet was not all understood, so allergens may be missed.")
    return ""


def _own_word_gap(evidence: AllergenEvidence, meanings: Sequence[Avoided]) -> str:
    """Warns if the ingredients are in another language than the user's own allergen words.

    Words outside the allergen groups are not translated, and are taken to be in the scanner's
    language.
    """
    words = [each.typed for each in meanings if not each.groups]
    if not words or current_language() in evidence.languages:
        return ""
    language = current_locale().languages[evidence.languages[0]]
    # Translators: {language} is a name such as "French"; {words} are what the user avoids.
    text = _("Ingredients in {language}, so {words} may be missed.")
    return text.format(language=language, words=listed(words))


def _own_words(meanings: Sequence[Avoided]) -> list[str]:
    return [each.own_word for each in meanings if each.own_word]


def _list(found: frozenset[str]) -> str:
    known = [spoken_allergen(allergen) for allergen in ALLERGENS if allergen in found]
    quoted = [words[:_MAX_QUOTE_LENGTH] for words in sorted(found.difference(ALLERGENS))]
    return listed(known + quoted[:_MAX_QUOTED])


def spoken_allergen(allergen: str) -> str:
    return {
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "milk": pgettext("allergen", "milk"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "eggs": pgettext("allergen", "eggs"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "gluten": pgettext("allergen", "gluten"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "peanuts": pgettext("allergen", "peanuts"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "tree nuts": pgettext("allergen", "tree nuts"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "soy": pgettext("allergen", "soy"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "fish": pgettext("allergen", "fish"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "crustaceans": pgettext("allergen", "crustaceans"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "molluscs": pgettext("allergen", "molluscs"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "sesame": pgettext("allergen", "sesame"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "mustard": pgettext("allergen", "mustard"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "celery": pgettext("allergen", "celery"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "lupin": pgettext("allergen", "lupin"),
        # Translators: It follows "Warning:" or "may contain", alone or in a list.
        "sulphites": pgettext("allergen", "sulphites"),
    }[allergen]
