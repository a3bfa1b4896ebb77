"""Cut a long, normalised text into the pieces that are said, and skipped, one at a time."""

import re

from device.speech.normaliser.text import words_in_numbers
from device.speech.text.timing import seconds_as_written
from device.speech.text.voices import by_voice, in_voice_of, unmarked

LONGEST_S = 8.0  # at the standard rate. A longer sentence, such as a list, is cut at its commas.
LONGEST_CLAUSE = 120  # characters
NUMBER_REACH = 2  # words after a number that may be its unit, as in "8 degrees Celsius"
# Not after an initial, a short form or a day, as in "B. lactis", "min. 30 %" and "23. März".
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b\w\.)(?<!\b[0-3]\d\.)\s+(?=[^a-z\d\s])")
_CLAUSE_END = re.compile(r"(?<=[,;])\s+")


def sentences_of(text: str) -> list[str]:
    """Returns the pieces. A short text stays whole, so that its caveat cannot be skipped."""
    if seconds_as_written(text) <= LONGEST_S:
        return [text]
    pieces = []
    for sentence in _split(text, _SENTENCE_END):
        pieces += _grouped(_clauses(sentence))
    return pieces


def _clauses(sentence: str) -> list[str]:
    if seconds_as_written(sentence) <= LONGEST_S:
        return [sentence]
    clauses = []
    for clause in _split(sentence, _CLAUSE_END):
        if len(unmarked(clause)) <= LONGEST_CLAUSE:
            clauses.append(clause)
            continue
        for language, words in by_voice(clause):
            lines = _lines(words, language)
            clauses += [in_voice_of(language or "", line) for line in lines]
    return clauses


def _lines(text: str, language: str | None) -> list[str]:
    """Cut between words, but not inside a number or a range, nor before its unit.

    Only a line that has grown to twice the limit, with no such place, is cut anywhere.
    """
    of_numbers = words_in_numbers(language)
    lines, line, since_number = [], "", NUMBER_REACH
    last_place = 0  # in `line`, at which it may be cut
    for word in re.findall(rf"\S{{1,{LONGEST_CLAUSE}}}", text):
        is_number = bool(re.search(r"\d", word)) or word.strip("().,;:") in of_numbers
        if since_number >= NUMBER_REACH + is_number:
            last_place = len(line)
        since_number = 0 if is_number else since_number + 1
        if len(line) > 2 * LONGEST_CLAUSE:
            last_place = len(line)
        line += f" {word}"
        if len(line) > LONGEST_CLAUSE and last_place:
            lines.append(line[:last_place].strip())
            line, last_place = line[last_place:], 0
    return [*lines, line.strip()]


def _grouped(clauses: list[str]) -> list[str]:
    groups: list[str] = []
    for clause in clauses:
        if groups and seconds_as_written(f"{groups[-1]} {clause}") <= LONGEST_S:
            groups[-1] += f" {clause}"
        else:
            groups.append(clause)
    return groups


def _split(text: str, boundary: re.Pattern[str]) -> list[str]:
    """Split at `boundary`. Each piece keeps the language marks that its words had."""
    pieces = [""]
    for language, words in by_voice(text):
        first, *others = [in_voice_of(language or "", each) for each in boundary.split(words)]
        pieces[-1] += first
        pieces += others
    return [piece.strip() for piece in pieces if piece.strip()]
