"""Join Wi-Fi: steer to the network's QR code, name it, and join only after a confirming press."""

from dataclasses import dataclass, replace

from device.controller import health
from device.controller.effects import Action, Cue, RequestSpeech, Signal, StartCamera, StartJob
from device.controller.events import Decoded, Event
from device.controller.menu import page
from device.controller.menu.page import MenuItem, MenuPage
from device.controller.mode import Mode
from device.controller.scan import scanning
from device.controller.state import Detour, Menu, Running, Scan, State, Step
from device.data.catalog.keys import CodeKind
from device.data.jobs import Join, Trouble
from device.data.settings import Settings
from device.data.wifi import Network, Security
from device.speech.prompts import job_words, wifi_words
from hw.buttons import Button

GIVE_UP_S = 90.0  # The code may be under a router, or deep in a phone's settings.


@dataclass(frozen=True)
class _Seeking(Mode):
    """Stands in for the user's mode during the search, so that the usual steering serves."""

    name = "wifi"

    def spoken_name(self) -> str:
        return wifi_words.item()

    def help(self, settings: Settings) -> str:
        return wifi_words.point_at_the_code()

    def press_info(self, state: State, held: bool) -> Step:
        return state, [RequestSpeech(self.help(state.settings))]

    def react(self, state: State, event: Event) -> Step:
        return state, []

    def start_camera(self, settings: Settings) -> list[Action]:
        return [StartCamera(squares_only=True)]  # A router's label has serial numbers in stripes.

    def expects_a_pack(self) -> bool:
        return False


@dataclass(frozen=True)
class NetworkPage(MenuPage):
    asks_a_question = True

    network: Network

    def items(self, state: State) -> list[MenuItem]:
        return [MenuItem(lambda state: wifi_words.offer(self.network.name), self._join)]

    def _join(self, state: State) -> Step:
        """The password is in no state from here on."""
        assert state.menu
        jobs = state.jobs.with_job(Running(Join(replace(self.network, passwords=()))))
        state = replace(state, jobs=jobs, menu=None)
        return state, [StartJob(Join(self.network)), RequestSpeech(wifi_words.joining())]


def begin(state: State) -> Step:
    if refusal := health.refuse_to_scan(replace(state, mode=_Seeking())):
        return state, refusal[1]
    assert state.menu
    state = replace(state, detour=Detour(state.mode, state.menu), mode=_Seeking(), menu=None)
    state, starting = scanning.press(state, held=False)
    assert state.scan
    scan = replace(state.scan, give_up_at=state.now + GIVE_UP_S)
    return replace(state, scan=scan), [*starting, RequestSpeech(wifi_words.point_at_the_code())]


def press(state: State, button: Button) -> Step:
    if button is Button.INFO:
        return state.mode.press_info(state, held=False)
    state, stopping = scanning.stop(state)
    return state, [*stopping, Signal(Cue.STOP), RequestSpeech(wifi_words.cancelled())]


def pass_time(state: State, scan: Scan) -> Step:
    if state.now < scan.give_up_at:
        return scanning.pass_time(state, scan)
    return _back_to_the_menu(state, wifi_words.no_code())


def consider(state: State, scan: Scan, decoded: Decoded) -> Step:
    code = decoded.read
    if code.kind is not CodeKind.WIFI:
        if code.key in scan.mentioned or code.symbology != "QR Code":
            return state, []
        return pass_over(state, scan, decoded), [RequestSpeech(wifi_words.another_code())]
    if code.network is None:
        return _back_to_the_menu(state, wifi_words.faulty_code())
    if code.network.security is Security.ENTERPRISE:
        return _back_to_the_menu(state, job_words.trouble(Trouble.ENTERPRISE))
    state, stopping = scanning.stop(state)
    question = Menu(NetworkPage(code.network), too_soon_until=state.now + page.TOO_SOON_S)
    state, asking = page.show(state, question)
    return state, [*stopping, Signal(Cue.READ), *asking]


def pass_over(state: State, scan: Scan, decoded: Decoded) -> State:
    """The hand is no longer steered to the code, and nothing else comes of it."""
    mentioned = scan.mentioned | {decoded.read.key}
    return replace(state, scan=replace(scan, mentioned=mentioned, spoken_track=decoded.track))


def end_with_the_scan(state: State) -> State:
    """However the search ends, the user's mode comes back."""
    if state.detour and not state.scan:
        return replace(state, mode=state.detour.mode, detour=None)
    return state


def _back_to_the_menu(state: State, cause: str) -> Step:
    assert state.detour
    state, stopping = scanning.stop(replace(state, menu=state.detour.menu))
    state, saying = page.say_item(state, cause)
    return state, [*stopping, Signal(Cue.STOP), *saying]
