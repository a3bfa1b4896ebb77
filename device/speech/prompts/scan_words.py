"""What is said around a scan. The answer itself is in `product/answers.py`."""

from device.speech.text.language import _


def product_mode() -> str:
    # Translators: The name of the usual mode, which names packs.
    return _("Product mode.")


def item_after_item() -> str:
    # Translators: Scan was held, so it will read pack after pack until it is stopped.
    return _("Item after item.")


def stopped() -> str:
    # Translators: Reading item after item has ended by itself.
    return _("Scanning stopped.")


def nothing_found() -> str:
    # Translators: The scan gave up. Scan, Info and Mode are the three buttons: give each one
    # name, and use it everywhere.
    return _("No barcode found. Turn the pack and press Scan.")


def no_product_code() -> str:
    # Translators: The scan gave up, having found only a coupon, a sticker or a web link.
    return _("No product barcode found. Turn the pack and press Scan.")


def not_read() -> str:
    # Translators: The scan gave up on a barcode that it saw.
    return _("Could not read it. Press Scan to try again.")


def nothing_yet() -> str:
    # Translators: Info was pressed before any scan.
    return _("Nothing scanned yet. Press Scan and point at a pack.")


def earlier() -> str:
    # Translators: Comes before words about a pack that is no longer the one in the hand.
    return _("From an earlier scan:")


def how_to_label() -> str:
    # Translators: A hint after an unknown product. A label is a recording of the user's voice.
    return _("Hold Info to record a label for it.")


def empty_catalog() -> str:
    # Translators: No product data has been imported. Use the words of "Updates and Wi-Fi."
    return _(
        "The catalog is empty, so I cannot name products. "
        "To fill it, choose Updates and Wi-Fi in the settings."
    )
