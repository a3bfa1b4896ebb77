"""Every sentence that the scanner speaks."""

from device.catalog.product import Product
from device.controller.events import Fault

READY = "Ready."
ITEM_AFTER_ITEM = "Item after item."
STOPPED = "Scanning stopped."
NOTHING_FOUND = "No barcode found. Turn the pack and press Scan."
NOT_READ = "Could not read it. Press Scan to try again."
NOTHING_YET = "Nothing scanned yet. Press Scan and point at a pack."
PRODUCT_MODE = "Product mode."
HELP = (
    "Tap Scan and point at a pack, two hands away. Ticks mean no barcode is in view. "
    "Follow the directions, or move so that the tone grows louder and smoother. "
    "Hold Scan to read item after item. Tap Info to hear the last answer again."
)
FAULTS = {
    Fault.CAMERA: "The camera is not working. Have its cable checked.",
    Fault.VISION: "The scanner has failed. Wait for it to say ready, or switch it off and on.",
    Fault.CATALOG: "The catalog cannot be opened, so I can only give numbers. Import it again.",
    Fault.BUTTONS: "The buttons are not working. Have the scanner checked.",
    Fault.MOTOR: "Vibration is not working. Follow the tone.",
    Fault.TORCH: "The torch is not working. Scan in good light.",
    Fault.MOTION: "The motion sensor is not working. Scanning still works.",
    Fault.SOUND: "Sound is not working. Have the speaker checked.",
    Fault.SETTINGS: "The settings file has a mistake, so I am using the standard settings.",
}


def answer(digits: str, product: Product | None) -> str:
    if product is None:
        return f"Unknown product, not in the catalog. {in_groups(digits)}."
    parts = (product.brand, product.name, product.size)
    return ", ".join(part for part in parts if part).removesuffix(".") + "."


def answer_without_catalog(digits: str) -> str:
    return f"{FAULTS[Fault.CATALOG]} {in_groups(digits)}."


def earlier(text: str) -> str:
    return f"From an earlier scan: {text}"


def longest_seconds(text: str, words_per_minute: int) -> float:
    """A generous guess at how long `text` takes to say, after a cue."""
    beats = len(text) + 5 * sum(c.isdigit() or c in ",.:" for c in text)
    return 0.5 + beats * 0.06 * 175 / words_per_minute


def in_groups(digits: str) -> str:
    """Digits one by one, with a pause after every few. Unspaced, they are spoken as trillions."""
    size = 4 if len(digits) == 8 else 3
    first = size + len(digits) % size
    groups = [digits[:first]] + [digits[at : at + size] for at in range(first, len(digits), size)]
    return ", ".join(" ".join(group) for group in groups)
