"""A limit on the work spent on one frame, counted in steps because there is no clock here."""

from dataclasses import dataclass


@dataclass
class Budget:
    steps: int  # One step is an alignment, or one stage of a fit: about a third of a millisecond.
    is_rejected: bool = False  # set once the stripes have proved to be no EAN or UPC

    def spend(self, steps: int) -> bool:
        """Charges `steps`, and returns whether there was anything left to spend."""
        self.steps -= steps
        return self.steps + steps > 0
