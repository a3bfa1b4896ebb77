"""Checks that the watchdog restarts a hung scanner, and that the menu switches it off."""

from boot_check.machine import Machine, expect
from boot_check.rig import Rig
from device.speech.prompts import health_words, menu_words

OFF_WITHIN_S = 300.0  # in the host's seconds, as the guest's clock stops with its audio


def is_restarted_by_the_watchdog(rig: Rig) -> str:
    user = rig.scanner()
    machine, pid = user.machine, user.status()["pid"]
    stopped_at = user.since = machine.now
    machine.run(f"kill -STOP {pid}")
    user.hear_ready()
    took_s = machine.now - stopped_at
    expect(user.status()["pid"] != pid, "the same process answers")
    journal = machine.text("journalctl --boot --unit blade --output cat")
    expect("Failed with result 'watchdog'" in journal, "it was not the watchdog that ended it")
    return f'"Ready" again from a new process, {took_s:.0f} guest seconds after it was stopped'


def powers_off(rig: Rig) -> str:
    user = rig.scanner()
    user.open_the_menu_at(menu_words.power_off())
    user.press("info")
    user.hear(menu_words.confirm_power_off())
    user.press("info")
    user.hear(words := health_words.switching_off())
    expect_it_to_go_off(user.machine)
    return f'"{words}" The last pulse was tried, and the kernel cut the power'


def expect_it_to_go_off(machine: Machine) -> None:
    expect(machine.goes_off(OFF_WITHIN_S), "the machine stayed on")
    expect("reboot: Power down" in machine.console, "it ended, but not by powering off")
    # The shutdown hook that pulses the motor runs outside the unit, so it has no mock pins. Its
    # complaint shows that it ran.
    expect("no GPIO for the motor" in machine.console, "the last pulse was not tried")
