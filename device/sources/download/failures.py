"""Why a download or an import failed. Each calls for something else from the user."""

from device.data.storage.disk_space import DiskFullError
from device.errors import BladeError
from device.sources.common.tally import ExportError

__all__ = [
    "DiskFullError",
    "ExportError",
    "LoginPageError",
    "NoNetworkError",
    "ServerBusyError",
    "ServerRefusedError",
]


class NoNetworkError(BladeError):
    """The server cannot be reached, or the connection keeps being cut."""


class LoginPageError(BladeError):
    """Something else answered in the server's place, as a hotel's network does."""


class ServerRefusedError(BladeError):
    """The server answers, but not with a whole export."""


class ServerBusyError(ServerRefusedError):
    """It may work later."""

    retry_after_s: float | None = None  # if the server said when
