"""The scanner's behaviour, as a pure state machine. Start at `machine.step`.

`events.py` is what comes in, `effects.py` what goes out, and `state.py` what is remembered.
`health.py` handles starting, faults and the battery. Each subpackage is one kind of behaviour.
"""
