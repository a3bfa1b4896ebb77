"""Judge from its words what language an ingredient list is in."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from device.data.allergens.spelling import plain
from device.data.allergens.vocabulary import TermKind, read_lists, vocabulary

KNOWN = ("en", "fr", "de", "es", "it", "nl")
# Even a list of additives has this share of everyday words. Other languages reach it by chance only
# in very short texts.
_MIN_KNOWN_SHARE = 0.25
# "Salt" is Swedish and "de" is Portuguese, so one foreign word outweighs several that look known.
_FOREIGN_WORD_WEIGHT = 4
_WORDS_TO_OVERRULE_A_RECORD = 6  # Fewer may all be rare words of the language that it states.
_WORDS_JUDGED = 200
_FOREIGN_LETTER = re.compile("[åæøãõðþý\u0100-\u0151\u0154-\u024f\u0370-\u1fff\u2e80-\ud7ff]")


class Languages(NamedTuple):
    """`likely` has the known languages that the text shows signs of, the likeliest first."""

    likely: tuple[str, ...]
    understood: bool
    has_foreign_words: bool = False

    def allow(self, language: str) -> bool:
        """Whether words of that language are to be expected."""
        if language in KNOWN:
            return language in self.likely or not self.likely
        return self.has_foreign_words


ANY = Languages(KNOWN, understood=True, has_foreign_words=True)


def languages_of(text: str, stated: str = "") -> Languages:
    """Guesses the text's languages by a vote of its words.

    `stated` is the record's own language, if any. Volunteers often leave it at English.
    """
    votes: Counter[str] = Counter()
    words = known = foreign = 0
    for written in dict.fromkeys(text.replace(",", " ").lower().split()[:_WORDS_JUDGED]):
        for word in filter(str.isalpha, plain(written.replace("_", "")).split()):
            languages = _languages_with(word)
            words += 1
            if _FOREIGN_LETTER.search(written) or (languages and languages.isdisjoint(KNOWN)):
                foreign += 1
            elif languages:
                known += len(word) > 2  # Every language has words like "a" and "en".
                votes.update(sorted(languages.intersection(KNOWN)))
    most = max(votes.values(), default=0)
    likely = [language for language, count in votes.most_common() if 2 * count > most]
    if stated in KNOWN and votes[stated] == most:
        likely = [stated, *(each for each in likely if each != stated)]
    is_foreign = foreign * _FOREIGN_WORD_WEIGHT > known or stated not in ("", *KNOWN)
    is_familiar = known >= _MIN_KNOWN_SHARE * words
    is_trusted = stated in KNOWN and words < _WORDS_TO_OVERRULE_A_RECORD
    understood = words > 0 and not is_foreign and (is_familiar or is_trusted)
    return Languages(tuple(likely), understood, is_foreign)


def is_everyday_word(word: str) -> bool:
    return not _everyday_languages(word).isdisjoint(KNOWN)


def _languages_with(word: str) -> set[str]:
    if languages := _everyday_languages(word):
        return languages
    return {
        match.term.language
        for match in vocabulary().matches(f" {word} ")
        if match.term.kind in (TermKind.WORD, TermKind.USUAL)
        and not match.term.condition
        and match.term.language != "la"
        # "Soja" and "gluten" start words in every language, so only a close fit counts.
        and 2 * (match.end - match.start) >= len(word)
    }


def _everyday_languages(word: str) -> set[str]:
    return {
        language
        for language, words in everyday_words().items()
        if word in words or (language in KNOWN and word.removesuffix("s") in words)
    }


@cache
def everyday_words() -> dict[str, frozenset[str]]:
    lists = read_lists("languages.ini")
    return {
        language: frozenset(words.split())
        for heading in lists.sections()
        for language, words in lists.items(heading)
    }
