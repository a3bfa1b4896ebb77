"""How much a file may grow as it is unpacked, and as it is stored."""

from device.sources.limits.refusal import too_large

ALLOWANCE_MB = 10  # Any file may grow by this much, which is quick to read and to store.
MAX_UNPACKED_RATIO = 100  # for what is read whole. A backup of 100,000 names comes to about 30.
MAX_STORED_RATIO = 50  # Samples of real exports stay under 5. Far more is one field, repeated.


def max_unpacked(file_size: int) -> int:
    return max(ALLOWANCE_MB * 2**20, MAX_UNPACKED_RATIO * file_size)


def max_stored(file_size: int) -> int:
    return max(ALLOWANCE_MB * 2**20, MAX_STORED_RATIO * file_size)


def check_unpacked(size: int, file_size: int) -> None:
    if size > max_unpacked(file_size):
        raise too_large(f"it unpacks to more than the limit of {MAX_UNPACKED_RATIO} times its size")


def check_stored(size: int, file_size: int) -> None:
    if size > max_stored(file_size):
        raise too_large(
            f"its text comes to more than the limit of {MAX_STORED_RATIO} times its size"
        )
