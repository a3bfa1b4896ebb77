"""The whole answer to a scan."""

import datetime
from dataclasses import dataclass, replace

from device.data.catalog import facts
from device.data.catalog.facts import Medicine
from device.data.catalog.product import Entry, Product, VoiceLabel
from device.data.catalog.store_codes import is_store_code
from device.data.reads import PackDate
from device.speech.medicine import medicines
from device.speech.product import allergens, codes, dates, recalls
from device.speech.product.details import details
from device.speech.product.names import best_of, spoken_name
from device.speech.product.recall_reasons import allergens_in
from device.speech.text.formats import in_groups, joined, sentence
from device.speech.text.language import _
from device.speech.text.utterances import Utterance, Words, chain, written


@dataclass(frozen=True)
class Answer:
    words: Utterance
    details: tuple[Words, ...] = ()
    label: VoiceLabel | None = None  # the product's own
    naming: Utterance = ()  # the part of `words` that says which product it is
    warning: Utterance = ()  # the warning that opens `words`, with `naming`; empty if none

    @property
    def text(self) -> str:
        return written(self.words)


def answer(
    entry: Entry,
    digits: str,
    date: PackDate | None = None,
    today: datetime.date | None = None,
    lead: str = "",
    remark: Words = "",
    lot: str = "",
) -> Answer:
    """The answer, with warnings first as speech may be cut off. `today` is None if unsure."""
    entry = replace(entry, recalls=recalls.still_open(entry.recalls, today))
    recall_warning = recalls.warning(entry.recalls, lot, date)
    warning = joined(_allergen_warning(entry), dates.overdue(date, today), recall_warning)
    naming = chain(_other_weight(entry), codes.introduction(entry), _identity(entry, digits))
    when = dates.dated(date) if date else ""
    words = chain(warning, lead, naming, when, _caveat(entry), remark)
    must_be_heard = chain(warning, naming) if warning else ()
    return Answer(words, details(entry, digits), entry.label, naming, must_be_heard)


def product_name(entry: Entry) -> str | None:
    if not any(product.has_name for product in entry.products):
        return None
    return spoken_name(entry.products, with_size=not entry.other_weight)


def _allergen_warning(entry: Entry) -> str:
    """Checks foods, a medicine's substances and recalls' reasons, but not a book's title."""
    if not entry.avoided or (entry.book and not entry.lists_contents):
        return ""
    products = list(entry.foods)
    if medicine := entry.medicine:
        substances = facts.read(medicine.facts, Medicine).substances.replace(";", ",")
        products.append(medicine._replace(ingredients=substances))
    for recall in entry.recalls:
        products.append(Product(entry.gtin, "", traces=allergens_in(recall.reason, entry.avoided)))
    return allergens.warning(products, entry.avoided)


def _other_weight(entry: Entry) -> str:
    if not entry.other_weight:
        return ""
    # Translators: A name follows. The user gave it to another weight of the same shop's item.
    return _("Weighed item, going by its item number:")


def _identity(entry: Entry, digits: str) -> str | VoiceLabel:
    if entry.label:
        return entry.label
    is_unclear = entry.medicine and not best_of(entry.products).has_name
    if not is_unclear and (name := product_name(entry)):
        return sentence(name)
    if what_it_is := codes.unnamed(entry.gtin):
        return what_it_is
    number = sentence(in_groups(digits))
    if entry.products:  # a record with no name, though perhaps with a brand
        return joined(sentence(spoken_name(entry.products) or ""), number)
    if entry.faults:
        # Translators: The barcode's digits follow.
        trouble = _("The catalog cannot be opened, so I can only give numbers. Import it again.")
        return joined(trouble, number)
    if entry.is_sticker:
        # Translators: One of the user's own barcode stickers. The label is a voice label.
        return _("A sticker with no label yet. Hold Info to record one.")
    if is_store_code(entry.gtin):
        # Translators: The barcode's digits follow.
        return joined(_("Unknown product, a shop's own code, not in the catalog."), number)
    # Translators: The barcode's digits follow.
    return joined(_("Unknown product, not in the catalog."), number)


def _caveat(entry: Entry) -> str:
    if entry.known and entry.faults:
        # Translators: Follows a product's name. The labels are voice labels.
        return _("Part of the catalog cannot be opened, so labels or warnings may be missing.")
    if not entry.avoided or not entry.known or entry.is_sticker:
        return ""
    if entry.medicine:
        return medicines.allergens_unknown()
    if entry.book and not entry.lists_contents:
        return ""
    # Under a recall, "None of yours listed" would be an all-clear, and the label may be wrong.
    if entry.recalls:
        return allergens.gap(entry.foods)
    return allergens.caveat(entry.foods, entry.avoided)
