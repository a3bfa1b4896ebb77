"""What is said of a recall's reason before the product's name, and the allergens that it names."""

import re
from collections.abc import Iterable

from device.data.allergens.avoided import meaning_of
from device.data.allergens.search import find_in_text
from device.data.text import tidy, without_markup

MAX_USUAL = 90  # characters; about five seconds. A longer sentence loses its opening if it can.
MAX_SPOKEN = 200  # characters. A longer reason is not cut, but left to the Info button.

# Short words with a full stop are mostly abbreviations: "E. coli", "Inc.", "No. 5".
_SENTENCE_END = re.compile(
    r"(?<=[.!?])(?<!\b\w\.)(?<!\b[A-Z][a-z]\.)(?<!Inc\.)(?<!Ltd\.)(?<!spp\.)\s+(?=[A-ZÀ-Ý])"
)
_UNDECLARED = (
    r"undeclared|(?:not|fail\w* to) (?:\w+ly )?(?:declare|list|include)\w*|"
    r"non (?:déclar|mentionn|indiqu|étiquet)\w*"
)
_HAZARD = re.compile(
    rf"{_UNDECLARED}|list[eé]ria|l\. ?mono|salmonell|e\. ?coli|"
    r"escherichia|clostridium|botul|cronobacter|burkholderia|bacillus|staphyloco|cyclospora|"
    r"h[eé]patit|norovirus|toxin|histamine|foreign (?:material|object|matter|bod)|"
    r"(?:pieces|fragments|particles) of (?:\w+ )?(?:glass|metal|plastic)|levels? of lead|"
    r"(?:glass|metal|plastic) (?:pieces|fragments|particles)|"
    r"corps étranger|morceaux de (?:verre|métal|plastique)|oxyde d.éthylène",
    re.IGNORECASE,
)
_DOUBT = (
    r"\b(?:potential|possibl|may (?:be|have|contain|not|cause|lead|pose)|"
    r"might\b|could\b|risk|risque|suspicion|suspect|susceptible|"
    r"peut|pourrai|éventuel|presum)"
)
# "Tested for Listeria" names a hazard, and does not say that the product has it.
_FINDING = re.compile(
    rf"{_DOUBT}|{_UNDECLARED}|contain|contaminat|positive|found|due to|recalled for|"
    r"présence|détection|contien",
    re.IGNORECASE,
)
_OPENING_END = re.compile(
    rf"\b(?:because(?: of| they(?= may)| it(?= may))?|due to|en raison d[e'])\s*|(?={_DOUBT})", re.I
)
# What a hazard does to people, as in "Listeria, an organism which can cause ...".
_EXPLANATION = re.compile(r", an organism (?:which|that) can cause .*", re.IGNORECASE)
_DENIAL = (
    r"\b(?:no|not|non|none|never|nor|neither|cannot|without|free|negative|absen\w+|"
    r"ne|pas|sans|aucune?|exempte?s?|négati\w+)\b|n't\b|\bn'"
)
# A sentence with one of these may deny its hazard, or depend on another sentence.
_QUALIFIER = re.compile(
    rf"{_DENIAL}|\b(?:but|however|instead|rather|if|unless|whether|ruled|false\w*|initial(?:ly)?|"
    r"first|thought|previous\w*|earlier|unrelated|below|within|unlike\w*|prevent\w*|"
    r"mais|cependant|toutefois|plutôt|si|écarté\w*|initialement|inférieur\w*)\b",
    re.IGNORECASE,
)


def whole_reason(written: str) -> str:
    return tidy(without_markup(written).replace("|", ", "))


def brief_reason(written: str) -> tuple[str, bool]:
    """The publisher's own words to say at once, and whether Info has more that may matter.

    They are one sentence that plainly states the hazard, or else the whole reason, or else
    nothing. A sentence is always said to its end, where its "not" or its allergen may be.
    """
    whole = whole_reason(written)
    sentences = _SENTENCE_END.split(whole)
    brief, has_more = whole, False
    for place, sentence in enumerate(sentences):
        later = " ".join(sentences[place + 1 :])
        if _states_a_hazard(sentence) and not _is_retracted(later):
            others = sentences[:place]
            if len(whole) > MAX_USUAL or not (later or any(map(_HAZARD.search, others))):
                brief = _without_opening(_EXPLANATION.sub("", sentence))
                has_more = bool(later) or any(map(_HAZARD.search, others))
            break
    if len(brief) > MAX_SPOKEN or brief.endswith(" ..."):
        return "", True
    return brief.rstrip(".;, "), has_more


def allergens_in(written: str, avoided: Iterable[str]) -> str:
    """The allergens that a reason names, separated by commas.

    A denial counts too: "labelled dairy free" and "does not declare milk" are why it is recalled.
    """
    own_words = [meaning_of(typed).own_word for typed in avoided]
    text = re.sub(_DENIAL, ",", whole_reason(written), flags=re.IGNORECASE)
    found = find_in_text(text, own_words, with_usual=False)
    return ", ".join(sorted((found.certain | found.possible) - found.unplaced))


def _states_a_hazard(sentence: str) -> bool:
    return bool(_HAZARD.search(sentence) and _FINDING.search(sentence)) and not _is_qualified(
        sentence
    )


def _is_qualified(text: str) -> bool:
    return bool(_QUALIFIER.search(re.sub(_UNDECLARED, " ", text, flags=re.IGNORECASE)))


def _is_retracted(later: str) -> bool:
    """Whether later sentences may qualify the hazard. The usual "No illnesses" does not count."""
    return _is_qualified(re.sub(r"\bNo (?:illness|injur|adverse)", "", later))


def _without_opening(sentence: str) -> str:
    """A long sentence from its "because" or its first "may", if that comes before any hazard."""
    end, hazard = _OPENING_END.search(sentence), _HAZARD.search(sentence)
    if len(sentence) > MAX_USUAL and end and hazard and end.end() <= hazard.start():
        return sentence[end.end() :]
    return sentence
