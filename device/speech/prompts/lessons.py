"""The lesson of the first start, and the menu's help."""

from device.data.settings import Settings
from device.data.turns import Turn
from device.speech.prompts.directions import phrase_for
from device.speech.text.formats import joined
from device.speech.text.language import _


def lesson(settings: Settings) -> str:
    """The first lesson. It leaves out features that the settings turn off."""
    reads_print = settings.print != "off"
    return joined(
        # Translators: The lesson begins. It is said a sentence at a time.
        _(
            "Hold the scanner two hand lengths from a pack, with its camera facing it, "
            "and tap Scan."
        ),
        # Translators: In the lesson. Ticks are soft clicking sounds.
        _("Ticks mean that no barcode is in view."),
        _turns() if reads_print and settings.coaching else "",
        # Translators: In the lesson. The words are directions, such as "left".
        _("When a tone begins, follow the words, or move so that it grows louder and smoother."),
        _quoting() if reads_print else "",
        # Translators: In the lesson. It opens with the words of "None of yours listed."
        _(
            "None of yours listed means this: none of your allergens is listed, "
            "but the record may be incomplete."
        ),
        # Translators: In the lesson.
        _("While I say a long text like this, tap Info to skip a sentence."),
        # Translators: The lesson ends.
        _("Hold Mode for settings and help."),
    )


def _turns() -> str:
    return joined(
        # Translators: In the lesson. Square means parallel, not slanted.
        _("Hold a box square to the scanner."),
        # Translators: In the lesson. The instruction is "Show left side".
        _(
            "If I say {instruction}, turn the pack so that the side that is now on your left "
            "faces the scanner."
        ).format(instruction=phrase_for(Turn.LEFT)),
        # Translators: In the lesson. The instruction is "Roll it slowly".
        _("If I say {instruction}, roll the can with its curved side towards the scanner.").format(
            instruction=phrase_for(Turn.ROLL)
        ),
    )


def _quoting() -> str:
    # Translators: In the lesson. It opens with the words of "It says: {text}."
    return _("It says means that I am quoting the print, which may be wrong or another pack's.")


def product_help(settings: Settings) -> str:
    return joined(
        lesson(settings),
        # Translators: In the help for Product mode.
        _("Hold Scan to read item after item."),
        # Translators: In the help for Product mode.
        _("Tap Info to hear the answer again, and then its details."),
        # Translators: In the help for Product mode. A label is a recording of the user's voice.
        _("Hold Info to record your own label."),
        _next_mode(),
    )


def shelf_help() -> str:
    return joined(
        # Translators: In the help for Shelf mode. This label is the shop's price tag.
        _("Face a shelf, and scan a label on its front edge to hear the way to your next item."),
        # Translators: In the help for Shelf mode. This label is the shop's price tag.
        _("At the right label, pick up the pack and scan it."),
        # Translators: In the help for Shelf mode. The item is on the shopping list.
        _("Tap Info to hear the last words again, and again for the next item."),
        # Translators: In the help for Shelf mode.
        _("At home, scan an empty pack and hold Info to add it to the list."),
        _next_mode(),
    )


def read_help() -> str:
    return joined(
        # Translators: In the help for Read mode.
        _("Hold the scanner a hand's length from the print, tap Scan, and follow the words."),
        # Translators: In the help for Read mode.
        _("You hear the date, any of your allergens that I notice, and then the text."),
        # Translators: In the help for Read mode.
        _("Tap Info for the next paragraph, and hold Info for the one before."),
        # Translators: In the help for Read mode.
        _("I can miss or misread words, so never take print as proof that something is safe."),
        _next_mode(),
    )


def _next_mode() -> str:
    # Translators: The end of any help.
    return _("Tap Mode for the next mode.")
