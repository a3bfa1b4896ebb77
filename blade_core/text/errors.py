"""The error that reading print can raise, apart from ValueError for a bad argument."""


class PrintUnavailableError(RuntimeError):
    """The text model, or the library that runs it, is missing or damaged."""
