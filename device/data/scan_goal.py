"""What a scan is looking for. A mode chooses it, and it travels with every frame of the scan."""

from dataclasses import dataclass

from blade_core.msi.symbol import Rules


@dataclass(frozen=True)
class ScanGoal:
    shelf_labels: Rules | None = None  # Also read MSI shelf labels, which must keep these rules.
    matrix_only: bool = False  # Locate only 2D codes, and keep the pictures out of recordings.


PRODUCT = ScanGoal()
WIFI_CODE = ScanGoal(matrix_only=True)  # A router's label also has serial numbers in barcodes.
