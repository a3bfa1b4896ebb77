"""What is said of a recall. A pack that does not match is never called safe."""

import datetime
import re
from collections.abc import Sequence

from device.data.printed import DateInPrint
from device.data.reads import PackDate
from device.data.recalls import in_print, matching
from device.data.recalls.every_lot import is_every_lot
from device.data.recalls.matching import RecallVerdict
from device.data.recalls.recall import Batch, Recall
from device.data.recalls.store import CUT
from device.data.text import tidy, without_markup
from device.speech.product.recall_reasons import brief_reason, whole_reason
from device.speech.text.capitals import title_cased_words
from device.speech.text.formats import (
    day_and_month,
    in_groups,
    joined,
    month_and_year,
    sentence,
    shortened,
    whole_date,
)
from device.speech.text.language import _, ngettext
from device.speech.text.voices import in_voice_of

LONGEST_LOTS = 2000  # characters that Info reads out: some minutes
LONGEST_PRODUCT = 200
# A voice reads "30661601" as millions. Years, sizes, decimals and parts of a date are left whole.
_LOT_CODE = re.compile(
    r"(?<![\w/])(?<!\d[.,])(?!20\d\d\b)(?=[A-Za-z]*\d)(?!\d+(?:st|nd|rd|th)\b)"
    r"(?!\d{1,3}(?i:oz|lbs?|ct|mg|mcg|ml|kg)\b)[^\W_]{4,}"
)


def still_open(recalls: Sequence[Recall], today: datetime.date | None) -> tuple[Recall, ...]:
    return tuple(each for each in recalls if each.is_open(today))


def warning(recalls: Sequence[Recall], lot: str = "", date: PackDate | None = None) -> str:
    """The warning for the recall that fits this pack best, or else for the first."""
    if not recalls:
        return ""
    best, verdict = matching.best_fit(recalls, lot, date)
    reason, has_more = brief_reason(best.reason)
    others = len({(each.day, each.reason) for each in recalls}) - 1
    if others:
        # Translators: Follows a warning of a recall. Info is the button.
        more = ngettext(
            "{count} more recall, under Info.", "{count} more recalls, under Info.", others
        )
    else:
        # Translators: The reason for a recall was cut short. Info is the button.
        more = _("More under Info.") if has_more else ""
    of_the_pack = _verdict(verdict) if lot or date else ""
    return joined(
        _announcement(best), _reason_sentence(best, reason), of_the_pack, more.format(count=others)
    )


def from_print(
    recalls: Sequence[Recall], lot: str, date: DateInPrint | None, announced: Recall
) -> str:
    """A warning that quotes a printed lot or date which a recall lists, or else nothing.

    Its reason is given unless the recall is the one that was `announced`.
    """
    by_lot = sorted(recalls, key=lambda each: not matching.lists_lot(each, lot, is_printed=True))
    for recall in by_lot:
        if words := _in_print(recall, lot, date):
            is_new = recall.reason != announced.reason
            return joined(
                words, _reason_sentence(recall, brief_reason(recall.reason)[0]) if is_new else ""
            )
    return ""


def print_settles_nothing(lot: str) -> str:
    """The words for print that no recall lists. It may be misread, so never "does not match"."""
    # Translators: The lot number that was read on the pack, character by character.
    quote = _("In print: lot {lot}.").format(lot=_characters(lot)) if lot else ""
    return joined(quote, _verdict(RecallVerdict.UNKNOWN))


def details(recalls: Sequence[Recall]) -> list[str]:
    """One Info step for each recall. The lots come first, as they are what the user wants."""
    return list(dict.fromkeys(_detail(each, len(recalls) > 1) for each in recalls))


def _in_print(recall: Recall, lot: str, date: DateInPrint | None) -> str:
    if matching.lists_lot(recall, lot, is_printed=True):
        # Translators: The lot number that was read on the pack, character by character.
        text = _("Warning: the printed lot, {lot}, matches the recall.")
        return text.format(lot=_characters(lot))
    if not (date and (listed := in_print.listed_reading(recall, date))):
        return ""
    if listed == date and date.has_year and date.has_day:
        # Translators: The date that was read on the pack, like "1 March 2027".
        text = _("Warning: the printed date, {date}, matches the recall.")
    else:
        # Translators: The printed date has no year or no day, or can be read in two ways.
        text = _("Warning: the printed date, read as {date}, may match the recall.")
    if not listed.has_day:
        return text.format(date=month_and_year(listed.last_day))
    return text.format(date=(whole_date if listed.has_year else day_and_month)(listed.last_day))


def _characters(lot: str) -> str:
    return in_groups(re.sub(r"[\W_]", "", lot).upper())


def _reason_sentence(recall: Recall, reason: str) -> str:
    return sentence(_quoted(recall, reason[:1].upper() + reason[1:])) if reason else ""


def _announcement(recall: Recall) -> str:
    if recall.is_partial and recall.day:
        # Translators: The notice gives only part of the barcode. The date is like "1 March 2027".
        text = _("Warning: this seems to be a product with batches recalled on {date}.")
    elif recall.is_partial:
        # Translators: The notice gives only part of the barcode.
        text = _("Warning: this seems to be a product with recalled batches.")
    elif recall.day is None and matching.covers_every_pack(recall):
        # Translators: Comes before a product's name. The reason follows.
        text = _("Warning: all batches were recalled.")
    elif recall.day is None:
        # Translators: Comes before a product's name. The reason follows.
        text = _("Warning: some batches were recalled.")
    elif matching.covers_every_pack(recall):
        # Translators: Comes before a product's name. The reason follows.
        text = _("Warning: all batches were recalled on {date}.")
    else:
        # Translators: Comes before a product's name. The date is like "1 March 2027".
        text = _("Warning: some batches were recalled on {date}.")
    return text.format(date=whole_date(recall.day) if recall.day else "")


def _verdict(verdict: RecallVerdict) -> str:
    if verdict is RecallVerdict.EVERY_PACK:
        return ""
    if verdict is RecallVerdict.LOT:
        # Translators: The lot in the pack's barcode is one of those recalled.
        return _("This pack's lot matches the recall.")
    if verdict is RecallVerdict.DATE_BUT_OTHER_LOT:
        # Translators: The date in the pack's barcode is one of those recalled.
        return _("This pack's date matches the recall, though its lot does not.")
    if verdict is RecallVerdict.DATE:
        # Translators: The date in the pack's barcode is one of those recalled.
        return _("This pack's date matches the recall.")
    if verdict is RecallVerdict.OTHER_LOT:
        # Translators: It must not sound like "this pack is safe".
        return _("This pack's lot does not match, but the list may be incomplete.")
    if verdict is RecallVerdict.OTHER_DATE:
        # Translators: It must not sound like "this pack is safe".
        return _("This pack's date does not match, but the list may be incomplete.")
    # Translators: The recall's list of lots cannot be compared with the pack's barcode.
    return _("I cannot tell whether this pack is one of them.")


def _detail(recall: Recall, with_day: bool) -> str:
    reason = _quoted(recall, whole_reason(recall.reason))
    product = _quoted(recall, shortened(tidy(without_markup(recall.product)), LONGEST_PRODUCT))
    return joined(
        _announcement(recall) if with_day else "",
        _lots(recall),
        # Translators: Why a product was recalled. A full stop is added.
        reason and sentence(_("Reason: {reason}").format(reason=reason)),
        sentence(_spelled(recall, tidy(without_markup(recall.remarks)))) if recall.remarks else "",
        # Translators: The notice lacks a digit of the barcode, or gives that of a whole case.
        _("The notice does not give this barcode exactly.") if recall.is_partial else "",
        # Translators: What the recall notice calls the product. A full stop is added.
        product and sentence(_("The notice names: {product}").format(product=product)),
    )


def _lots(recall: Recall) -> str:
    if recall.batches:
        listed = [
            _batch(recall, each) for each in recall.batches[: LONGEST_LOTS // 20] if each != CUT
        ]
        words = "; ".join(filter(None, listed))
        is_cut = len(listed) < len(recall.batches)
    else:
        text = tidy(recall.batch_text[: 2 * LONGEST_LOTS])
        words, is_cut = (
            _spelled(recall, shortened(text, LONGEST_LOTS).rstrip(":")),
            len(text) > LONGEST_LOTS,
        )
    if not words:
        # Translators: It must not sound as if no lots were recalled.
        return _("The recall does not say which lots.")
    # Translators: Lot numbers and dates follow. A full stop is added.
    lots = sentence(_("Recalled lots: {lots}").format(lots=words))
    # Translators: Follows a long list of recalled lots.
    return joined(lots, _("The list goes on.") if is_cut else "")


def _batch(recall: Recall, batch: Batch) -> str:
    lots = _spelled(recall, tidy(batch.lots))
    if is_every_lot(batch.lots):
        # Translators: Follows "Recalled lots:".
        lots = _("every lot")
    if batch.first is None and batch.last:
        # Translators: Follows a recalled lot. It is the latest use-by or best-before date.
        dated = _("dated up to {date}").format(date=whole_date(batch.last))
    elif batch.first is None:
        return lots
    elif batch.last in (None, batch.first):
        # Translators: Follows a recalled lot. It is the use-by or best-before date on its packs.
        dated = _("dated {date}").format(date=whole_date(batch.first))
    else:
        # Translators: Follows a recalled lot. They are use-by or best-before dates.
        dated = _("dated from {first} to {last}")
        dated = dated.format(
            first=whole_date(batch.first), last=whole_date(batch.last or batch.first)
        )
    return ", ".join(filter(None, (lots, dated)))


def _spelled(recall: Recall, text: str) -> str:
    """Spells out lot codes. Semicolons separate the lots, as commas separate a lot's groups."""
    text = re.sub(r"(?<=\d\w\w)(?:, ?| )(?=[A-Za-z]*\d\w{3})", "; ", text)
    return _quoted(recall, _LOT_CODE.sub(lambda code: in_groups(code[0].upper()), text))


def _quoted(recall: Recall, text: str) -> str:
    return in_voice_of(recall.language, title_cased_words(text))
