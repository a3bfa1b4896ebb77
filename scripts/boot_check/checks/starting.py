"""The first boot of an image that make-image has made."""

import numpy as np

from boot_check import hearing
from boot_check.machine import Machine, expect
from boot_check.rig import Rig
from boot_check.user import READY_WITHIN_S, User
from device.controller.effects import Cue
from device.speech.prompts import health_words

TICKING_S, MAX_SILENCE_S = 5.0, 2.5
_THE_FORKER = "$(grep -l 'forke[r]' /proc/[0-9]*/cmdline | cut -d / -f 3)"


def compiles_aloud_and_says_ready(rig: Rig) -> str:
    """Checks that the scanner ticks and speaks while numba compiles, and then says "Ready".

    Compiling every kernel would take an hour here. So only one is compiled, and the fork server is
    paused meanwhile to make it last.
    """
    card = rig.flash(rig.cards.new())
    user = rig.switch_on(card, options="systemd.wants=check-cache.service")
    ticks = _wait_while_it_compiles(user)
    not_yet = user.machine.now
    user.hear_ready()
    likeness = _judge_ready(user.machine, not_yet)
    size = user.machine.text('stat --format %s "$(cat /run/check/emptied)"')
    expect(int(size), "the kernel whose cache was emptied has not been compiled again")
    user.set_up()
    rig.share(user)
    return f'"Still starting", {ticks} ticks in {TICKING_S:.0f} s, then "Ready". {likeness}'


def has_no_failed_unit(rig: Rig) -> str:
    user = rig.scanner()
    machine, faults = user.machine, user.status()["faults"]
    expect(not faults, f"the scanner has faults: {faults}")
    failed = machine.text("systemctl list-units --failed --plain --no-legend")
    expect(not failed, f"a unit has failed: {failed}")
    wizard = machine.text("systemctl show --value --property ActiveState userconfig")
    expect(wizard == "activating", "the wizard's stand-in is not waiting")
    machine.run("grep -q gpio-poweroff /boot/firmware/blade.txt")  # make-image's --power latch
    return "none has failed, the scanner has no fault, and the wizard still waits for a keyboard"


def _wait_while_it_compiles(user: User) -> int:
    """Checks that it never falls silent, and returns how many ticks followed "Still starting"."""
    machine = user.machine
    has_ticked = machine.wait_for(lambda: _ticks(machine, machine.now - 1), READY_WITHIN_S)
    expect(has_ticked, "it did not tick")
    machine.run(f"kill -STOP {_THE_FORKER}")
    user.hear(health_words.starting(), within_s=20)
    said_at = machine.now
    machine.wait(TICKING_S)
    ticks = _ticks(machine, said_at)
    silence_s = np.diff([0, *ticks, machine.now - said_at]).max()
    expect(silence_s <= MAX_SILENCE_S, f"it fell silent for {silence_s:.0f} s")
    machine.run(f"kill -CONT {_THE_FORKER}")
    return len(ticks)


def _ticks(machine: Machine, since: float) -> list[float]:
    return hearing.tick_times(machine.sound(since, machine.now))


def _judge_ready(machine: Machine, not_yet: float) -> str:
    """Checks the audio matcher: it must accept "Ready", but no silence or other words."""
    heard = machine.sound(0, machine.now)
    ready = hearing.rendered(health_words.ready(), after=Cue.READY)
    score = hearing.likeness(heard, ready)
    silence = hearing.likeness(np.zeros_like(heard), ready)
    earlier = hearing.likeness(machine.sound(0, not_yet), ready)
    steady = hearing.likeness(heard, hearing.rendered("Steady.", after=Cue.READY))
    scores = (
        f"Its likeness to eSpeak's is {score:.2f}; that of silence is {silence:.2f}, and of the "
        f'earlier words {earlier:.2f}; to "Steady" it is {steady:.2f}'
    )
    expect(max(silence, earlier, steady) < hearing.ALIKE <= score, f"it is unclear. {scores}")
    return scores
