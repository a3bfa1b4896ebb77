"""Checks that the kernel enforces the sandbox of the scanner's systemd unit."""

from boot_check import publisher
from boot_check.machine import expect
from boot_check.rig import Rig

_CONFINED = {"NoNewPrivs": "1", "Seccomp": "2", "CapEff": "0" * 16, "CapBnd": "0" * 16}


def is_hardened(rig: Rig) -> str:
    user = rig.scanner()
    machine, pid = user.machine, user.status()["pid"]
    lines = machine.text(f"cat /proc/{pid}/status").splitlines()
    about = {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}
    for name, wanted in _CONFINED.items():
        expect(about[name] == wanted, f"its {name} is {about[name]}")
    name = machine.text(f"stat --format %U /proc/{pid}")
    expect(name == "blade", f"it runs as {name}")
    options = machine.text(f"findmnt --task {pid} --noheadings --output VFS-OPTIONS /")
    expect(options.startswith("ro"), f"its root is mounted {options}")
    return "user blade, no capabilities, a system call filter and a read-only root"


def has_no_network(rig: Rig) -> str:
    machine = rig.scanner().machine
    publisher.publish(machine, [])
    outside = machine.text("runuser -u blade -- python3 /run/check/reach_server.py")
    expect(outside == "reached", f"even outside the unit, the server is {outside}")
    inside = machine.text("systemctl reload blade && cat /run/blade/reached")
    expect(inside.startswith("refused"), "the scanner's unit reached the server")
    return f"its user reaches the guest's server, but inside the unit is {inside}"
