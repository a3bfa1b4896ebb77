"""The list of checks, in the order they run. Each raises CheckError, or returns what it found."""

from collections.abc import Callable

from boot_check.checks import jobs, power_cuts, sandbox, scanning, starting, stopping, upgrade
from boot_check.rig import Rig

Check = Callable[[Rig], str]

# All but the last share one card, and boot it no more often than they must.
CHECKS: dict[str, Check] = {
    "first-boot": starting.compiles_aloud_and_says_ready,
    "units": starting.has_no_failed_unit,
    "hardening": sandbox.is_hardened,
    "print": scanning.quotes_the_print,
    "scan": scanning.names_the_product,
    "battery": scanning.reads_the_gauge,
    "update": jobs.updates_from_a_server,
    "no-network": sandbox.has_no_network,
    "stick": jobs.announces_a_stick,
    "watchdog": stopping.is_restarted_by_the_watchdog,
    "power-cuts": power_cuts.loses_nothing_confirmed,
    "power-off": stopping.powers_off,
    "upgrade": upgrade.keeps_the_users_data,
}
