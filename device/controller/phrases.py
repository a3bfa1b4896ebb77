"""The scanner's fixed sentences. Those about a product are made in `device.speech`."""

from device.controller.events import Fault

READY = "Ready."
ITEM_AFTER_ITEM = "Item after item."
STOPPED = "Scanning stopped."
NOTHING_FOUND = "No barcode found. Turn the pack and press Scan."
NOT_READ = "Could not read it. Press Scan to try again."
NOTHING_YET = "Nothing scanned yet. Press Scan and point at a pack."
EARLIER = "From an earlier scan:"
SCAN_FIRST = "Scan the item first, then hold Info to record its label."
RECORD_LABEL = "Speak after the beep, then tap Info."
REPLACE_LABEL = "Tap Mode to delete its label. Or speak a new one after the beep, then tap Info."
CONFIRM_DELETE = "Delete the label? Tap Mode to delete it, or Scan to keep it."
LABEL_SAVED = "Label saved."
LABEL_DELETED = "Label deleted."
LABEL_UNCHANGED = "Cancelled. Nothing was changed."
NOTHING_HEARD = "I heard nothing, so nothing was changed. Hold Info to try again."
PRODUCT_MODE = "Product mode."
HELP = (
    "Tap Scan and point at a pack, two hands away. Ticks mean no barcode is in view. "
    "Follow the directions, or move so that the tone grows louder and smoother. "
    "Hold Scan to read item after item. Tap Info to hear the answer again, and then its details. "
    "Hold Info to record your own label."
)
FAULTS = {
    Fault.CAMERA: "The camera is not working. Have its cable checked.",
    Fault.VISION: "The scanner has failed. Wait for it to say ready, or switch it off and on.",
    Fault.MICROPHONE: "The microphone is not working, so no label was saved. Have it checked.",
    Fault.STORAGE: "That could not be saved. The memory card may be full or damaged.",
    Fault.BUTTONS: "The buttons are not working. Have the scanner checked.",
    Fault.MOTOR: "Vibration is not working. Follow the tone.",
    Fault.TORCH: "The torch is not working. Scan in good light.",
    Fault.MOTION: "The motion sensor is not working. Scanning still works.",
    Fault.SOUND: "Sound is not working. Have the speaker checked.",
    Fault.SETTINGS: "The settings file has a mistake, so I am using the standard settings.",
}


def longest_seconds(text: str, words_per_minute: int) -> float:
    """A generous guess at how long `text` takes to say, after a cue."""
    beats = len(text) + 5 * sum(c.isdigit() or c in ",.:" for c in text)
    return 0.5 + beats * 0.06 * 175 / words_per_minute
