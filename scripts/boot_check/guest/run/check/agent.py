"""Does what check-boot asks, over a serial port: one line of JSON in, and one line out."""

import base64
import json
import socket
import subprocess
from pathlib import Path


def run(script: str, given: str) -> dict[str, object]:
    result = subprocess.run(script, shell=True, input=base64.b64decode(given), capture_output=True)
    output = result.stdout + result.stderr if result.returncode else result.stdout
    return {"status": result.returncode, "output": base64.b64encode(output).decode()}


def ask_the_scanner(request: object) -> object:
    """Sends a request to the control socket, as `blade press` does but without its slow start."""
    try:
        with socket.socket(socket.AF_UNIX) as client:
            client.connect("/var/lib/blade/control.sock")
            client.sendall(json.dumps(request).encode() + b"\n")
            return json.loads(client.makefile().readline())
    except (OSError, ValueError) as error:
        return {"error": str(error)}


with Path("/dev/vport0p1").open("r+b", buffering=0) as port:
    for line in open(port.fileno(), closefd=False):  # noqa: SIM115
        job = json.loads(line)
        answer = ask_the_scanner(job["ask"]) if "ask" in job else run(job["run"], job["given"])
        unsent = json.dumps(answer).encode() + b"\n"
        while unsent:
            unsent = unsent[port.write(unsent) :]
