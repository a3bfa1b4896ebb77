"""Join Wi-Fi: steer to the network's QR code, name it, and join only after a confirming press."""

from dataclasses import dataclass, replace

from device.controller import health
from device.controller.effects import Action, Cue, RequestSpeech, Signal, StartCamera, StartJob
from device.controller.events import Decoded, Event
from device.controller.menu import page
from device.controller.scan import accepting, scanning
from device.controller.state import Menu, MenuItem, MenuPage, Mode, Running, Scan, State, Step
from device.data.catalog.keys import CodeKind
from device.data.jobs import Join, Trouble
from device.data.scan_goal import WIFI_CODE
from device.data.settings import Settings
from device.data.wifi import Network, Security
from device.speech.prompts import job_words, wifi_words
from hw.buttons import Button

GIVE_UP_S = 90.0  # The code may be under a router, or deep in a phone's settings.


@dataclass(frozen=True)
class WifiScan(Mode):
    """Stands in for the user's mode for one scan, so that the usual steering serves."""

    name = "wifi"

    users_mode: Mode
    menu: Menu  # to go back to, if no usable code is found

    def spoken_name(self) -> str:
        return wifi_words.item()

    def help(self, settings: Settings) -> str:
        return wifi_words.point_at_the_code()

    def press_info(self, state: State, held: bool) -> Step:
        return state, [RequestSpeech(self.help(state.settings))]

    def react(self, state: State, event: Event) -> Step:
        return state, []

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera(WIFI_CODE)]

    def expects_a_pack(self) -> bool:
        return False

    def without_scan(self) -> Mode:
        return self.users_mode

    def press(self, state: State, button: Button, held: bool) -> Step | None:
        """Every button but Info cancels."""
        if button is Button.INFO:
            return None
        state, stopping = scanning.stop(state)
        return state, [*stopping, Signal(Cue.STOP), RequestSpeech(wifi_words.cancelled())]

    def give_up(self, state: State) -> Step:
        return self._back_to_the_menu(state, wifi_words.no_code())

    def decoded(self, state: State, scan: Scan, decoded: Decoded) -> Step:
        code = decoded.read
        if code.kind is not CodeKind.WIFI:
            if code.key in scan.mentioned or code.symbology != "QR Code":
                return state, []
            state = accepting.pass_over(state, scan, decoded)
            return state, [RequestSpeech(wifi_words.another_code())]
        if code.network is None:
            return self._back_to_the_menu(state, wifi_words.faulty_code())
        if code.network.security is Security.ENTERPRISE:
            return self._back_to_the_menu(state, job_words.trouble(Trouble.ENTERPRISE))
        state, stopping = scanning.stop(state)
        question = Menu(NetworkPage(code.network), too_soon_until=state.now + page.TOO_SOON_S)
        state, asking = page.show(state, question)
        return state, [*stopping, Signal(Cue.READ), *asking]

    def _back_to_the_menu(self, state: State, cause: str) -> Step:
        state, stopping = scanning.stop(replace(state, menu=self.menu))
        state, saying = page.say_item(state, cause)
        return state, [*stopping, Signal(Cue.STOP), *saying]


@dataclass(frozen=True)
class NetworkPage(MenuPage):
    asks_a_question = True

    network: Network

    def items(self, state: State) -> list[MenuItem]:
        return [MenuItem(lambda state: wifi_words.offer(self.network.name), self._join)]

    def _join(self, state: State) -> Step:
        """Start the job. From here on the controller's state does not hold the password."""
        assert state.menu
        jobs = state.jobs.with_job(Running(Join(replace(self.network, passwords=()))))
        state = replace(state, jobs=jobs, menu=None)
        return state, [StartJob(Join(self.network)), RequestSpeech(wifi_words.joining())]


def begin(state: State) -> Step:
    assert state.menu
    seeking = replace(state, mode=WifiScan(state.mode, state.menu), menu=None)
    if refusal := health.refuse_to_scan(seeking):
        return state, refusal[1]
    state, starting = scanning.press(seeking, held=False)
    assert state.scan
    scan = replace(state.scan, give_up_at=state.now + GIVE_UP_S)
    return replace(state, scan=scan), [*starting, RequestSpeech(wifi_words.point_at_the_code())]
