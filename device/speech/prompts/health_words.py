"""What is said about starting, stopping, the battery and faults."""

from device.data.faults import Fault
from device.speech.text.language import _


def ready() -> str:
    # Translators: The scanner has started.
    return _("Ready.")


def starting() -> str:
    # Translators: Starting is taking long. Use the word of the sentence "Ready."
    return _("Still starting. After an update this can take a few minutes. Wait for ready.")


def switching_off() -> str:
    # Translators: The user chose to power off. The pulse is a vibration; then the power may be cut.
    return _("Switching off. Wait for the long pulse.")


def stopping() -> str:
    # Translators: The system is stopping the scanner.
    return _("Shutting down.")


def battery_empty() -> str:
    # Translators: The last words before it switches itself off.
    return _("The battery is empty, so I am switching off. Charge it.")


def recording() -> str:
    # Translators: A developer has begun to record the camera's pictures.
    return _("Recording. What the camera sees is being saved.")


def recording_stopped() -> str:
    # Translators: The camera's pictures are no longer being recorded.
    return _("Recording stopped.")


def battery_low(percent: int) -> str:
    # Translators: A warning, at 20 and at 10 percent.
    return _("Battery low, {percent} percent. Charge it soon.").format(percent=percent)


def mended(fault: Fault) -> str:
    if fault is Fault.CAMERA:
        # Translators: A fault has gone away.
        return _("The camera is working again. Ready.")
    if fault is Fault.SOUND:
        # Translators: A fault has gone away.
        return _("Sound is working again.")
    if fault is Fault.PRINT:
        # Translators: A fault has gone away. Print is the writing on a pack.
        return _("I can read print again.")
    return ready()


def failed(fault: Fault) -> str:
    """What is wrong, and what to do about it."""
    sentences = {
        # Translators: A fault. A sighted person will check the cable.
        Fault.CAMERA: _("The camera is not working. Have its cable checked."),
        # Translators: A fault. Use the word of the sentence "Ready."
        Fault.VISION: _(
            "The scanner has failed. Wait for it to say ready, or switch it off and on."
        ),
        # Translators: A fault. The label is a voice label.
        Fault.MICROPHONE: _(
            "The microphone is not working, so no label was saved. "
            "Check its plug, then switch off and on."
        ),
        # Translators: A fault. The list is the shopping list.
        Fault.STORE_MAP: _(
            "The store map and the list cannot be opened. Product mode still works."
        ),
        # Translators: A fault. It concerns what the user has just done.
        Fault.STORAGE: _("That could not be saved. The memory card may be full or damaged."),
        # Translators: A fault. Someone else will check it.
        Fault.BUTTONS: _("The buttons are not working. Have the scanner checked."),
        # Translators: A fault. The tone is the sound that steers the hand.
        Fault.MOTOR: _("Vibration is not working. Follow the tone."),
        # Translators: A fault. The torch is the scanner's own light.
        Fault.TORCH: _("The torch is not working. Scan in good light."),
        # Translators: A fault. The sensor is optional.
        Fault.MOTION: _("The motion sensor is not working. Scanning still works."),
        # Translators: A fault. It is heard only if the sound half works.
        Fault.SOUND: _("Sound is not working. Have the speaker checked."),
        # Translators: A fault. Someone else will correct the file.
        Fault.SETTINGS: _(
            "The settings file has a mistake, so some settings are back to standard. "
            "Have it corrected."
        ),
        # Translators: A fault. The numbers are the barcodes' digits.
        Fault.CATALOG: _(
            "The catalog is damaged, so I may only give numbers. Have it imported again."
        ),
        # Translators: A fault. It is said at the start.
        Fault.DISK: _(
            "The memory card is full or read-only. Scanning works, but nothing can be saved. "
            "Have the card checked."
        ),
        # Translators: A fault. There will be no warning of a low battery.
        Fault.BATTERY: _(
            "The battery gauge is not working, so I cannot warn you. Keep it charged."
        ),
        # Translators: A fault. Print is the writing on a pack.
        Fault.PRINT: _("I cannot read print. Barcodes still work. Have the scanner checked."),
    }
    return sentences[fault]
