"""Capitals in text where a few letters can matter, as "ER" does in a medicine's name."""

import re

_CAPITALS = re.compile(r"(?<![^\W_])[^\W\d_a-z]{2,}(?![^\W_])")
_SHORT_WORDS = frozenset(
    {"AU", "DE", "DES", "DU", "EAU", "EN", "ET", "LA", "LE", "LES", "PAR"}
    | {"ALL", "AND", "BY", "FOR", "IF", "IN", "LOT", "NO", "OF", "OR", "THE", "TO", "USE"}
)
_MAX_INITIALS = 3


def title_cased_words(text: str) -> str:
    """Turns words in capitals to title case, so that the voice spells out only initials."""

    def soften(found: re.Match[str]) -> str:
        word = found[0]
        is_word = len(word) > _MAX_INITIALS or word in _SHORT_WORDS
        return word.capitalize() if word.isupper() and is_word else word

    return _CAPITALS.sub(soften, text)
