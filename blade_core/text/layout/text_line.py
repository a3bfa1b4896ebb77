"""A line of the full read, as the layout takes it."""

from dataclasses import dataclass

from blade_core.text.ocr.boxes import Box


@dataclass(frozen=True)
class TextLine:
    box: Box
    text: str
    confidence: float = 1.0
