"""From a stream of frames to a confirmed MSI label."""

from blade_core.decode.caution import Caution
from blade_core.decode.temporal.stream import FRAMES_TO_AGREE
from blade_core.image.arrays import Gray
from blade_core.msi.reading import LabelReader
from blade_core.msi.symbol import Rules
from blade_core.results import Read, Region


class LabelStream:
    """Confirms a label over frames. MSI's check is weak, so a clear read earns no shortcut."""

    def __init__(self, rules: Rules, caution: Caution) -> None:
        self.reader, self._needed = LabelReader(rules), FRAMES_TO_AGREE[caution]
        self._last_text, self._agreeing = "", 0

    def add(self, gray: Gray, region: Region) -> Read | None:
        if (read := self.reader.read(gray, region)) is None:
            return None
        self._agreeing = self._agreeing + 1 if read.text == self._last_text else 1
        self._last_text = read.text
        return read if self._agreeing >= self._needed else None
