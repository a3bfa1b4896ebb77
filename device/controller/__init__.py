"""The scanner's behaviour as a pure state machine: see `machine.step`."""
