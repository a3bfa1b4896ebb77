"""Where things are in a store, and how to get from one to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


class Side(StrEnum):
    """As seen when walking into the aisle from the front of the store."""

    LEFT = "left"
    RIGHT = "right"


@dataclass(frozen=True)
class Spot:
    """One shelf label. The store's own names are spoken; the numbers are for arithmetic."""

    aisle: str
    side: Side
    section: str
    shelf: str
    along: int  # aisles from the first
    depth: int  # sections from the front of the aisle
    height: int  # shelves from the floor
    across: int  # labels from the left of its shelf, facing it
    gtin: str = ""
    name: str = ""  # the product's, if the sheet gives one

    def __str__(self) -> str:
        return f"aisle {self.aisle}, {self.side} side, section {self.section}, shelf {self.shelf}"


def nearest(here: Spot, spots: Sequence[Spot]) -> Spot:
    """The nearest spot, by aisle, then section, side, shelf and position.

    In that order, following an instruction never makes another spot the nearest.
    """
    return min(
        spots,
        key=lambda spot: (
            abs(spot.along - here.along),
            abs(spot.depth - here.depth),
            spot.side != here.side,
            abs(spot.height - here.height),
            abs(spot.across - here.across),
        ),
    )


def route_rank(spots: Sequence[Spot]) -> dict[Spot, int]:
    """Each spot's place on a route up one aisle and down the next, skipping unneeded aisles."""
    aisles = sorted({spot.along for spot in spots})

    def order(spot: Spot) -> tuple[int, int, str, int, int]:
        depth = -spot.depth if aisles.index(spot.along) % 2 else spot.depth
        return spot.along, depth, spot.side, -spot.height, spot.across

    return {spot: rank for rank, spot in enumerate(sorted(spots, key=order))}
