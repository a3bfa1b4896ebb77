"""What a mode must decide. The modes themselves are in `modes`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

from device.controller.effects import Action, LookUp, StartCamera, StorageEffect
from device.controller.events import Event
from device.controller.menu.page import MenuItem
from device.controller.scan import accepting
from device.controller.state import Scan, State, Step
from device.data.faults import Fault
from device.data.reads import Code
from device.data.settings import Settings
from device.speech.prompts import scan_words


@dataclass(frozen=True)
class Mode(ABC):
    """A subclass keeps what it remembers in its own fields, and changes by `replace`."""

    name: ClassVar[str]  # in the status, in recordings and on the command line
    menu_items: ClassVar[tuple[MenuItem, ...]] = ()  # besides those of every mode
    seeks_barcodes: ClassVar[bool] = True
    also_needs: ClassVar[tuple[Fault, ...]] = ()  # parts without which it cannot scan
    info_skips_sentences: ClassVar[bool] = True  # in a long text

    @abstractmethod
    def spoken_name(self) -> str: ...

    @abstractmethod
    def help(self, settings: Settings) -> str: ...

    @abstractmethod
    def press_info(self, state: State, held: bool) -> Step: ...

    @abstractmethod
    def react(self, state: State, event: Event) -> Step:
        """Gets each event that nothing else takes, such as the outcome of its look-up."""

    def opening(self) -> list[Action]:
        """What to do when the mode is entered, after its name is said."""
        return []

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera()]

    def at_new_scan(self) -> Self:
        return self

    def look_up(self, code: Code) -> StorageEffect:
        return LookUp(code)

    def tap_mode(self, state: State) -> Step | None:
        """None leaves the tap to change the mode."""
        return None

    def pass_time(self, state: State) -> Step:
        """Not called in the menu, or while a label is made."""
        return state, []

    def is_waiting(self) -> bool:
        """Whether `pass_time` has something to do, even with no scan."""
        return False

    def end_of_footage(self, state: State, scan: Scan) -> Step:
        return accepting.end_of_footage(state, scan)

    def expects_a_pack(self) -> bool:
        """Whether a plain "turn the pack" makes sense, and nothing better is being said."""
        return True

    def is_directing(self, now: float) -> bool:
        """Whether it is saying a direction of its own, which steering must not cut off."""
        return False

    def nothing_found(self) -> str:
        return scan_words.nothing_found()
