"""A limit on the work spent on one frame, counted in steps because there is no clock here."""

from dataclasses import dataclass


@dataclass
class Budget:
    steps: int  # One step is an alignment, or one stage of a fit: about a third of a millisecond.

    def spend(self, steps: int) -> bool:
        """Whether there was anything left to spend."""
        self.steps -= steps
        return self.steps + steps > 0
