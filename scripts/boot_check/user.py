"""A simulated blind user, who presses the emulated scanner's buttons and listens."""

from blade_core.image.arrays import Floats
from boot_check import goods, hearing
from boot_check.machine import Machine, expect
from device.controller.effects import Cue
from device.speech.prompts import health_words, menu_words, set_up_words
from hw.speaker import RATE

READY_WITHIN_S = 90.0
LONGEST_PAGE = 12  # items of the menu


class User:
    def __init__(self, machine: Machine, voice: str = "en") -> None:
        self.machine, self._voice = machine, voice
        self.since = 0.0  # the guest's time from which speech counts: usually the last press

    def press(self, button: str, hold: bool = False) -> None:
        self.since = self.machine.now
        self.machine.ask_the_scanner(command="press", button=button, hold=hold)

    def status(self) -> dict[str, object]:
        return self.machine.ask_the_scanner(command="status")

    def show(self, footage: str) -> None:
        """Points the camera at this video, from the next scan on."""
        self.machine.run(f"ln -sf {footage}.avi /run/check/camera.avi")

    def hears(self, words: str, within_s: float, after: Cue | None = None) -> bool:
        """Whether the words are said, starting within `within_s` of the guest's seconds."""
        return self._hears(hearing.rendered(words, self._voice, after), within_s)

    def hear(self, words: str, within_s: float = 5.0, after: Cue | None = None) -> None:
        expect(self.hears(words, within_s, after), f'"{words}" was not heard')

    def hear_ready(self) -> None:
        """Waits for "Ready" with its cue, because another sentence also ends in that word."""
        self.hear(health_words.ready(), READY_WITHIN_S, after=Cue.READY)

    def step_to(self, item: str, backwards: bool = False) -> None:
        for _ in range(LONGEST_PAGE):
            self.press("info" if backwards else "mode", hold=backwards)
            if self.hears(item, within_s=0.7):
                return
        expect(False, f'the menu has no "{item}"')

    def open_the_menu_at(self, item: str, backwards: bool = False) -> None:
        self.press("mode", hold=True)
        self.step_to(item, backwards)

    def leave_the_menu(self) -> None:
        self.press("scan")
        self.hear(menu_words.closed())

    def set_up(self) -> None:
        """Answers a first start's questions as far as the country."""
        self.hear(set_up_words.which_language(), within_s=10)
        self.press("info")
        self.step_to(set_up_words.offer_country(goods.COUNTRY))
        self.press("info")
        self.hear(set_up_words.country(goods.COUNTRY))
        self.press("scan")  # skips the rest, and scans
        self.press("scan")

    def _hears(self, expected: Floats, within_s: float) -> bool:
        length_s = len(expected) / RATE
        listened_to = self.since

        def has_been_said() -> bool:
            nonlocal listened_to
            now = self.machine.now
            if self.machine.is_on and now - listened_to < length_s / 10:
                return False
            heard = self.machine.sound(max(self.since, listened_to - 1.5 * length_s - 1), now)
            listened_to = now
            return hearing.likeness(heard, expected) >= hearing.ALIKE

        return self.machine.wait_for(has_been_said, within_s + 1.1 * length_s)
