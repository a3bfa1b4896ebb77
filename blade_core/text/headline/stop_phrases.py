"""Print that is not a pack's name, in English, French, German, Spanish, Italian and Dutch.

Every word here is written as its `key_of`.
"""

import re
from collections.abc import Sequence


def _any_of(words: str) -> str:
    return "(?:" + "|".join(words.split()) + ")"


# A line with one of these is small print, however large it is. Spaces are ignored, because the
# recogniser drops them.
SMALL_PRINT = re.compile(
    _any_of(r"""
    nutrition nutrici nutrizion nahrwert naehrwert voedingswaarde supplementfacts drugfacts
    facts$ ^aprox ^approx ^valeurs?$ ^valori$ ^informa[cz]ion
    calori kcal brennwert valeurenerg valorenerg
    serving perportion parportion porporcion perporzione perportie proportion dailyvalue ^amount
    ^servsize ^cholest ^folate ^thiamin ^riboflav ^niacin moneyback
    rewards collectpo ^per\d ^perslice proofofpurchase purchaseseal ^datos(?:de|$) ^perteaspoon
    totalfat saturated satfat transfat cholesterol ^sodium carbohydrate totalcarb dietaryfiber
    solublefib ^compare(?:to|with)
    ^(?:vitamin[a-z]?|calcium|iron|potassium|protein)\d ^[a-z]{4,}\d+mc?g\d+$
    totalsugar addedsugar matieresgrasses glucides acidesgras
    kohlenhydrat hidratosde carboidrati koolhydrat
    ingredi zutaten ^contains maycontain ^contient peutcontenir ^enthalt kannspuren ^contiene
    puedecontener puocontenere ^bevat kansporen
    netw[te] ^netw poidsnet nettogewicht fullmenge nettoinh pesonet contenidonet ^inhoud ^inhalt
    directions instruction preparation modedemploi zubereitung modode preparacion preparazione
    istruzioni bereiding gebruiksaanw ^warning ^caution ^achtung ^attention advertencia avvertenz
    waarschuwing recipe$ recipes ^recette$ ^rezept$ ^receta$ ^ricetta$ ^recept$
    bestbefore bestby bestif used?by sellby consommer depreference
    haltbar verbrauchen consumirpref caducidad
    consumarsi houdbaar dryplace keeprefrig keepfrozen ^conserver ^conservar
    distribut distribu[ei] manufactur ^madein ^productof ^packed fabrique hergestellt fabricado
    ^prodottoin geproduceerd trademark copyright rightsreserved questions comments guarantee
    www http recycl recicla ricicla boxtops ^scan ^open(?:here|other) ^to(?:open|close) ^lifttab
    ^madewith ^madefrom ^since\d ^est[a-z]*\d{4} ^depuis\d ^seit\d ^desde\d ^dal\d ^sinds\d
    sourceof sourcede ^richin ^richeen ^reichan ^fuentede ^fontedi ^bronvan artificial artificiel
    naturalflavo naturallyflavo certified verifie enlarged suggestion vorschlag sugerencia
    """)
)
# A word with a trademark's sign, or a web address of its own.
BRAND_MARK = re.compile(r"\b([A-Z][\w']{3,}) ?[®™°]|([\w-]{4,})\.(?i:com)\b")
MADE_BY = (
    r"(?:distributed|dist\.|manufactured|made|packed|baked|to you) ?by|(?:distribu|fabriqu)[eé] par"
    r"|hergestellt von|(?:distribuido|fabricado) por|(?:distribuito|prodotto) da|geproduceerd door"
)
WEB_ADDRESS = re.compile(r"\.(?:com|org|net|fr|de|es|it|nl)\b|@", re.IGNORECASE)

# Punctuation as in a list of ingredients or a sentence, or a long run of words in lower case.
RUNNING_TEXT = re.compile(r"\D,\D.*\D,(?!\d)|[a-z]{3},$| [a-zà-ÿ]{3,}\.$|(?: [a-zà-ÿ]+,?){6}")

UNITS = _any_of("""
    g gr kg mg mcg ml cl dl l lt oz 0z 02 floz fl lb lbs qt pt gal cm mm m ft sq kj cal ct count
    pk pcs x e grams? grammes? gramm gramos grammi lit(?:er|re|ro|ri)s? ounces? stuck stuks
    """)
UNIT = re.compile(UNITS)
QUANTITY = re.compile(rf"(?:\d+{UNITS})+\d*|\d+x\d+")

# These and MARKETING_WORDS say nothing without a name beside them.
LINKING_WORDS = frozenset(
    """
    a an the and or of with in on for to by from at per
    le la les un une et ou de du des au aux avec en pour
    der die das und oder mit im von fur aus
    el los las y o con del al para
    il lo gli e di da della alla
    het een met van voor
    """.split()  # noqa: SIM905
)
ARTICLES = frozenset({"a", "the", "le", "la", "les", "der", "die", "das", "el", "los", "il", "de"})
MARKETING_WORDS = frozenset(
    """
    new now more size family party giant large mega value pack bonus extra great good best taste
    look same real natural naturally flavor flavour flavored flavoured flavors quality premium
    organic heart healthy whole grain protein fiber fibre fat low high less reduced only made net
    gmo project kosher halal usda fairtrade limited edition source health offer save win easy tm
    delicious deliciously amazing open sodium
    nouveau nouvelle format familial offre gratuit qualite naturel bio recette
    neu neue gratis angebot qualitat naturlich rezeptur
    nuevo nueva oferta calidad formato ahorro ecologico receta
    nuovo nuova offerta qualita naturale biologico ricetta
    nieuw nieuwe voordeel actie kwaliteit natuurlijk biologisch recept
    """.split()  # noqa: SIM905
)
# Pronouns and verbs. A line with one of these is a slogan or an instruction.
SENTENCE_WORDS = frozenset(
    """
    you your youll we our us is are it its this lets that will can be has have how why what when try
    does contain help helps visit get find learn enjoy call add please if do about every
    vous votre vos nous notre nos est sont ce cette contient decouvrez
    sie ihr ihre wir unser unsere ist sind dein deine bitte
    tu tus su sus nuestro nuestra nuestros es son que descubre
    tuo tua nostro nostra nostri sono che scopri
    je jouw uw wij onze ons zijn ontdek
    """.split()  # noqa: SIM905
)


# A line that starts with one of these is an instruction.
IMPERATIVES = frozenset(
    """
    check create bring fold place push pull lift press tear cut keep store shake stir serve use
    fill fits try remove collect earn see look make bake cook
    ne ouvrir verser agiter secouer tirer
    hier vor nach
    abrir agitar servir aprire agitare servire
    schudden bewaren
    """.split()  # noqa: SIM905
)
AFTER_IMPERATIVES = frozenset(
    {"all", "out", "our", "your", "the", "them", "more", "these"}
)  # "Try all"
MIN_SENTENCE_WORDS, MAX_NAME_WORDS = 2, 7  # words on a line
# Trademarks and web sites that are on many makers' packs.
THIRD_PARTY_MARKS = frozenset(
    """
    facebook twitter instagram youtube pinterest tiktok gmail smartlabel tetrapak terracycle btfe
    """.split()  # noqa: SIM905
)
# In small type these are rows of a table, but in large type they may name a supplement.
NUTRIENTS = frozenset({"calcium", "iron", "potassium", "magnesium", "zinc", "vitamin", "sugars"})
# These tell sister products apart, but name nothing by themselves.
VARIETIES = frozenset({"original", "originale", "classic", "classique", "classico", "clasico"})


def is_small_print(text: str, keys: Sequence[str]) -> bool:
    return bool(SMALL_PRINT.search("".join(keys)) or WEB_ADDRESS.search(text))


def introduces_maker(text: str) -> bool:
    """Whether the line ends in words such as "Made by", so that the next names the maker."""
    return bool(re.search(f"(?:{MADE_BY}):?$", text, re.IGNORECASE))


def introduces_other_brand(keys: Sequence[str]) -> bool:
    """Whether the line is "Compare to", under which a shop's own brand names the one it copies."""
    return "".join(keys) in ("compareto", "comparewith")


def is_list(text: str) -> bool:
    """Whether the text looks like a list of ingredients, or of figures."""
    return text.count(",") > 1 or bool(re.search(r"[(\[%]|\d ?m?c?g\b", text))


def is_sentence(text: str, keys: Sequence[str]) -> bool:
    if len(keys) > MAX_NAME_WORDS or RUNNING_TEXT.search(text):
        return True
    return len(keys) >= MIN_SENTENCE_WORDS and (
        keys[0] in IMPERATIVES or not SENTENCE_WORDS.isdisjoint(keys)
    )


def quantities_in(keys: Sequence[str]) -> set[int]:
    """Returns the positions of the words that make up weights, volumes and sizes."""
    positions = set()
    for position, key in enumerate(keys):
        follows_number = position > 0 and (
            keys[position - 1].isdigit() or position - 1 in positions
        )
        if QUANTITY.fullmatch(key):
            positions.add(position)
        elif UNIT.fullmatch(key) and follows_number:
            positions |= {position - 1, position}
    return positions
