"""The words that packs print beside dates, in English, French, German, Spanish, Italian and Dutch.

Where a table has six entries, each is one language. The patterns match the output of `fold`. A
space may be missing. `<` and `>` mark a word's ends: unlike \\b, they let a digit touch it.
"""

import re

from blade_core.text.dates.results import DateKind


def compiled(*phrases: str) -> re.Pattern[str]:
    """A pattern that matches any of `phrases`."""
    pattern = re.sub(r" (?!\?)(?![^[]*])", " ?", "|".join(phrases))
    pattern = re.sub(r"O(?![^[]*])", "[O0]", pattern)  # The recogniser mixes these up.
    return re.compile(pattern.replace(">", "(?![A-Z])").replace("<", "(?<![A-Z])"))


# What is done to a product. With "on" or "date", each is a caption for a production date.
_DONE = (
    r"MADE|MANUFACTURED|PRODUCED|PREPARED|(RE)?PACKED|PACKAGED|BAKED|BOTTLED|CANNED|BREWED|ROASTED"
    r"|LAID|CAUGHT|LANDED|HARVESTED|PICKED|PRESSED|MILLED|SLAUGHTERED|FROZEN|DISPENSED|FILLED",
    r"(FABRIQUE|PREPARE|EMBALLE|EMPAQUETE|CONDITIONNE|(SUR|CON)GELE|PONDU|TORREFIE|EMBOUTEILLE"
    r"|PECHE|RECOLTE|ABATTU|DELIVRE|DISPENSE)E?S?|PRODUIT|MISE? EN BOUTEILLES?",
    r"HERGESTELLT|PRODUZIERT|(ABGE|VER|GE)PACKT|ABGEFULLT|EINGEFROREN|GEROSTET|GELEGT|GEFANGEN"
    r"|GEERNTET|GEBACKEN|GESCHLACHTET|ABGEGEBEN",
    r"(ENVAS|EMPAC|FABRIC|ELABOR|TOST|EMBOTELL|CONGEL|CAPTUR|COSECH|DISPENS)AD[OA]S?",
    r"(PRODOTT|CONFEZIONAT|TOSTAT|IMBOTTIGLIAT|(SUR|CON)GELAT|PESCAT|DEPOST|RACCOLT|DISPENSAT)[OAEI]",
    r"GEPRODUCEERD|(VER|INGE)PAKT|INGEVROREN|GEBRAND|GEBOTTELD|GELEGD|GEVANGEN|GEOOGST|AFGELEVERD",
)
# The same as nouns, or as the stems of nouns.
_DOING = (
    r"MANUFACTUR(E|ING)|MFG|PRODUCTION|PACK(ING|AGING|AGE)?|ROAST(ING)?|LAY(ING)?|BOTTLING|BAKE"
    r"|CATCH|HARVEST|FREEZING|DISPENS(E|ING)|FILL(ING)?",
    r"FABRICATION|EMBALLAGE|CONDITIONNEMENT|(SUR|CON)GELATION|PONTE|TORREFACTION|EMBOUTEILLAGE"
    r"|PECHE|RECOLTE|DELIVRANCE|DISPENSATION",
    r"HERSTELL(UNGS?)?|PRODUKTIONS?|(AB|VER)PACK(UNGS?)?|ABFULL(UNGS?)?|EINFRIER|ROST(UNG)?|LEGE"
    r"|FANG|ERNTE|ABGABE",
    r"ENVASADO|FABRICACION|ELABORACION|PRODUCCION|TUESTE|PUESTA|EMBOTELLADO|CONGELACION|CAPTURA"
    r"|COSECHA|DISPENSACION",
    r"PRODUZIONE|CONFEZIONAMENTO|TOSTATURA|DEPOSIZIONE|IMBOTTIGLIAMENTO|CONGELAMENTO|PESCA"
    r"|CATTURA|RACCOLTA|DISPENSAZIONE",
    r"PRODUCTIE|VERPAKKINGS?|INPAK|BRAND(?= ?DATUM)|LEG|BOTTEL|VANGST|INVRIES|OOGST|AFLEVER",
)
_DONE_WORD, _DOING_WORD = (f"({'|'.join(words)})" for words in (_DONE, _DOING))

CAPTIONS = {
    DateKind.BEST_BEFORE: compiled(
        # Ink-jet's letters are often misread, so one in a word may be wrong.
        r"BE(S[A-Z]|[A-Z]T)[ -]?(I[A-Z] |WHEN )?([A-Z]SED )?(BEF[A-Z]?RE|B[YV])|BEST IF USED"
        r"|<[B8]B[EDF]?>|<B\.B\.|<BB/MA>|FRESH (UNTIL|THRU|BY)|ENJOY BY",
        r"(CONSOMMER DE )?PREFERENCE AVANT|CONSOMMER DE PREF(ERENCE)?|MEILLEUR AVANT|<DDM>|<DLUO>"
        r"|<DCR>",
        r"HALTBAR BIS|MINDESTENS HALTBAR( BIS)?|<MHD>|MINDESTHALTBARKEITS",
        r"PREFERENTE(MENTE)?|<CONS\.? PREF",
        r"PREFERIBILMENTE|<TMC>",
        r"HOUDBAAR TOT|<T\.?H\.?T>",
    ),
    DateKind.USE_BY: compiled(
        r"USED? (OR FREEZE )?(B[YV]|BEFORE)|EXPIR(Y|ES?|ATION)|<EXP(DATE)?>|<EXD>|(CONSUME|EAT) BY"
        r"|(DISCARD|NOT USE) (AFTER|BY)|BEYOND.USE",
        r"CONSOMMER (JUSQU|AVANT)|UTILISER (AVANT|APRES)|PEREMPTION|<DLC>",
        r"VERBRAUCHEN BIS|VERWENDBAR BIS|<VERW\.? BIS|VERBRAUCHS(?=DATUM)|VERFALLS?(?=DATUM)",
        r"CADUCIDAD|<CAD(UCA)?>|<VENCE>|VENCIMIENTO|CONSUMIR ANTES",
        r"CONSUMAR(SI|E) ENTRO|<SCAD(ENZA|E)?>",
        r"GEBRUIKEN (TOT|NA)|<T\.?G\.?T>|VERVAL(?=DATUM)",
    ),
    DateKind.SELL_BY: compiled(
        r"SELL (OR FREEZE )?(B[YV]|THRU)|DISPLAY UNTIL",
        r"VENDRE (JUSQU|AVANT)|LIMITE DE VENTE",
        r"VERKAUFEN BIS",
        r"VENDER (ANTES|HASTA)|LIMITE DE VENTA",
        r"VENDER(SI|E) ENTRO",
        r"VERKOOPDATUM|VERKOPEN TOT",
    ),
    DateKind.MADE: compiled(
        r"<([MHN]F[GDO6]|PRO?D|PKD)>(?!\.? ?(BY|FOR|IN|LIC)\b)|PRODDATE|<F[AR]B>|<ELAB>"
        r"|(FECHA DE|DATE DE|<F\.) (ENV|FAB|ELAB|PROD)[A-Z]*|DATE OF (THE )?MANUF[A-Z]*",
        rf"{_DONE_WORD} (ON|LE|AM|EL|IL|OP|DATE)>|DATE {_DONE_WORD}>",
        rf"<{_DOING_WORD}[. -]?(DATE|DATUM|TAG)>",
        rf"(DATE OF|DATE D[E']|FECHA DE|DATA DI|DATUM VAN|FROM) (THE |FIRST )?{_DOING_WORD}>",
    ),
}
# These captions are used of coupons and prescriptions too. The rest are used only of goods.
GENERIC_EXPIRY = compiled(
    r"EXP|USE|UTILISER|VERWENDBAR|VERFAL|VERVAL|CAD|VENC|SCAD|GEBRUIKEN",
)
EXP = compiled(r"<EXP(IR|DATE|>)")
END_OF_MONTH = compiled(r"<BBE>|(BEFORE|AVANT|BIS|ENTRO|TOT|ANTES DEL?) (ENDE?|FINE?|EINDE?)>")
# These contain a last-day caption, but the date is a first day, or for freezing or a prescription.
NO_LAST_DAY = compiled(
    r"NOT (FOR )?USE BEFORE|PAS (UTILISER|CONSOMMER) AVANT|<NO CONSUMIR ANTES",
    r"<(IF|WHEN|ONCE) FROZEN\W*(USE|BEST|CONSUME|EAT)",
    r"(<RX|REFILLS?)( (NO|LEFT|REMAINING))?[ .:#\d-]*EXP",
)
# These mean a production date only if they are all that stands before it.
MADE_ALONE = compiled(_DONE_WORD, _DOING_WORD)
MADE_INITIALS = re.compile(r"(?<![A-Z\d/])([PMF]|MF|[PM]D|PRO?|PKG|DOM|MANF?)[ .:]*$")

_PERIOD = r"(DAY|WEEK|MONTH|YEAR|JOUR|SEMAINE|MOIS|AN|TAG|WOCHE|MONAT|JAHR|DIA|SEMANA|MES|GIORN"
_PERIOD += r"|SETTIMAN|DAG|WEKEN|MAAND|JAAR)[A-Z]{0,3}"
_FROM = (
    r"(FROM|OF|AFTER|APRES|A (PARTIR|COMPTER) D[UE]L?|AB|NACH|DESDE|TRAS|DAL(LA)?|DOPO|NA|VANAF)"
)
# "9 months from": what follows is the day that the period begins.
PERIOD_FROM = compiled(rf"(\d |<){_PERIOD} {_FROM}( (THE|LE|LA|DEM|EL|IL|DE))?>")

# An offer, a coupon or a competition. A date beside one of these is not the pack's.
OFFER = compiled(
    r"OFFER|COUPON|VOUCHER|PROMO|COMPETITION|CONTEST|SWEEPSTAKE|PRIZE|<DRAW>|<WIN>|<ENTR(Y|IES)>"
    r"|REDEEM|REBATE|DISCOUNT|CASHBACK|GIFT CARD|REWARD|<SAVE [$£€\d]|\d[%C]? OFF>|CLOSING DATE"
    r"|TICKET|CERTIFICATE?>|WARRANTY",
    r"OFFRE|<JEU>|CONCOURS|REDUCTION|REMBOURSE|TIRAGE|GAGNE|BON D.ACHAT",
    r"ANGEBOT|<AKTION|GUTSCHEIN|GEWINN|RABATT|TEILNAHME|EINSENDE|EINLOS",
    r"OFERTA|CUPON|CONCURSO|SORTEO|DESCUENTO|CANJE",
    r"CONCORSO|SCONTO|<BUONO>|<VINCI>|ESTRAZIONE",
    r"AANBIEDING|<(WIN|SPAAR)?ACTIE|KORTING|WAARDEBON|PRIJSVRAAG",
)
PRESCRIPTION = compiled(r"PRESCRI[PZ]|REFILL|<RX>|ORDONNANCE|RENOUVEL|RE[ZC]EPT|RECETA|RICETTA")
OTHER_NUMBER = re.compile(
    r"(©|(?<![A-Z])(L|LOT[A-Z]{0,2}|BATCH|CHARGE|CH\.-B|PARTIJ|TEL|FAX|PHONE|REF|REV|VER|VERSION"
    r"|ART|NO|NR|COPYRIGHT|SINCE|DEPUIS|SEIT|DESDE|SINDS|STAND|REVISED( IN)?|TIME|DOB))[ .:#°]*$"
)
LOT = compiled(
    r"<(LOT(E|TO)?|BATCH|CHARGE(N)?|PARTIJ|CH\.?-? B)\.? "
    r"((NUMBER|NUMMER|CODE|N[OR])(?!\d)|N[.°º])?(<|>)",
)
ELSEWHERE = compiled(r"<(SEE|VOIR|SIEHE|VER|VEASE|VEDI|VEDERE|ZIE)>|SEE[A-Z]")

# Words that may stand between a caption and its date, or open a caption, and change nothing.
FILLER = compiled(
    r"END|DATED?|THE|OF|ON|BY|BEFORE|BEST|FOR|QUALITY|FRESHNESS|TASTE|RESULTS|PRODUCT|DO|NOT|USE"
    r"|UNOPENED|IF|DRUG|MEDICINE|MEDICATION|KEEP|REFRIGERATED|CHILLED|FROZEN|AND|OR",
    r"FIN|AVANT|LE|LA|AU|DE|DU|LIMITE|NE|PAS|CONSOMMER",
    r"ENDE|BIS|ZUM?|DATUM|AM|DEM|MINDESTENS|UNGEOFFNET|GEKUHLT|BEI",
    r"FECHA|ANTES|DEL|EL|FINAL(ES)?|CONSUM(IR|O)",
    r"FINE|ENTRO|IL|DATA|DI|DA|CONSUMARSI",
    r"EINDE?|TEN?|MINSTE|NIET|TOT|EN|MET|OP|UITERSTE",
    r"D[DO][A-Z]?M[A-Z]+|D[DO]|M[MN]M?|YY|AA|JJ|TT|GG|DAY|MONTH|YEAR",  # legends, even misread
)
# Words that lead up to a date. A line that ends in one is a caption, understood or not.
LEADS_TO_DATE = compiled(
    r"<(UNTIL|TILL|THRU|THROUGH|TO|BY|ON|FROM|BEFORE|AFTER|ENDS?|CLOSES|DATED?|AU|LE|DU|AVANT|BIS"
    r"|ZUM|AM|VOM|AB|HASTA|EL|DEL|AL|IL|DAL|ENTRO|TOT|OP|T/M|VOOR|VANAF|RX)\W*$|DATUM\W*$",
    r"<(DATE D[E']|DATE OF|FECHA DE|DATA DI) [A-Z]+\W*$",
)
