"""Doses, recipes and dose tables in six languages, with random amounts."""

from dataclasses import dataclass

from numpy.random import Generator

LANGUAGES = ("en", "fr", "de", "es", "it", "nl")
RANGE_DASHES = "-\N{EN DASH}"
# {a} is an amount that may be a fraction, {n} a count, {d} a decimal, {r} a range, {w} a weight,
# {t} a temperature, {m} one below zero, and {s} a number with a sign.
LINES = {
    "en": (
        "Take {a} tablet every {r} hours.|Give {a} teaspoon, {n} times a day.|{a} cup of milk"
        "|Add {a} tsp salt and {w}g flour.|Do not exceed {d} mg in {n} hours, or {a} dose."
        "|{n} {w}-ounce cans and {a} cups stock|Bake at {t}°F for {a} hours.|Adults: {d}ml or {a}"
        "|Children {s} years: {a} sachet|Keep at {m}°C. Thaw for {a} hours."
    ),
    "fr": (
        "Prendre {a} comprimé toutes les {r} heures.|{a} cuillère à café, {n} fois par jour"
        "|Verser {a} l de lait et {w} g de sucre.|Ne pas dépasser {d} mg, soit {a} dose."
        "|Cuire {a} h à {t} °C.|Enfants {s} ans : {a} sachet|Conserver {a} mois à {m}°C."
    ),
    "de": (
        "Morgens {a} Tablette alle {r} Stunden|{n}-mal täglich {a} Messlöffel einnehmen."
        "|{a} TL Salz und {w} g Mehl zugeben.|Höchstens {d} mg oder {a} Beutel"
        "|Bei {t} °C etwa {a} Std. backen.|Kinder {s} Jahre: {a} Kapsel|Bei {m} °C {a} Jahr haltbar"
    ),
    "es": (
        "Tomar {a} comprimido cada {r} horas.|{a} cucharadita, {n} veces al día"
        "|Añadir {a} taza de agua y {w} g de arroz.|No superar {d} mg o {a} sobre."
        "|Hornear {a} h a {t} °C.|Niños {s} años: {a} cápsula|Conservar {a} meses a {m} °C."
    ),
    "it": (
        "Assumere {a} compressa ogni {r} ore.|{a} cucchiaino, {n} volte al giorno"
        "|Versare {a} l di latte e {w} g di farina.|Non superare {d} mg o {a} bustina."
        "|Cuocere {a} ora a {t}°C.|Bambini {s} anni: {a} misurino|Conservare {a} mesi a {m}°C."
    ),
    "nl": (
        "Neem {a} tablet om de {r} uur.|{a} theelepel, {n} keer per dag"
        "|Voeg {a} kopje water en {w} g rijst toe.|Maximaal {d} mg of {a} zakje"
        "|Bak {a} uur op {t} °C.|Kinderen {s} jaar: {a} capsule|Bij {m} °C {a} jaar houdbaar"
    ),
}


@dataclass(frozen=True)
class TableWords:
    headings: tuple[str, str, str]  # of the age, the weight and the dose
    adults: tuple[str, ...]  # {x} is the youngest age of a row, and {y} the age above its oldest
    children: tuple[str, ...]
    infants: tuple[str, ...]
    doses: tuple[str, ...]
    refusals: tuple[str, ...]
    title: str
    footnote: str


TABLES = {
    "en": TableWords(
        ("Age", "Weight", "Dose"),
        ("adults and children {x} years and over", "adults", "{x} years and older"),
        ("children {x} to under {y} years", "children {x}-{y} years", "{x} to {y} years"),
        ("children under {y} years", "infants below {y} years of age", "under {y} years"),
        ("take {n} tablets every {h} hours, not more than {w} mg a day", "{w} ml", "{n} x {w} mg"),
        ("do not use", "ask a doctor"),
        "Directions",
        "Keep out of reach of children, and do not take more than directed.",
    ),
    "fr": TableWords(
        ("Âge", "Poids", "Posologie"),
        ("adultes et enfants de plus de {x} ans", "adultes", "à partir de {x} ans"),
        ("enfants de {x} à {y} ans", "enfant {x}-{y} ans", "de {x} à {y} ans"),
        ("enfants de moins de {y} ans", "nourrissons avant {y} ans", "moins de {y} ans"),
        ("{n} comprimés toutes les {h} heures, sans dépasser {w} mg", "{w} ml", "{n} x {w} mg"),
        ("ne pas utiliser", "demander un avis médical"),
        "Mode d'emploi",
        "Tenir hors de la vue et de la portée des enfants. Lire la notice.",
    ),
    "de": TableWords(
        ("Alter", "Gewicht", "Einzeldosis"),
        ("Erwachsene und Jugendliche ab {x} Jahren", "Erwachsene", "ab {x} Jahren"),
        ("Kinder von {x} bis {y} Jahren", "Kinder {x}-{y} Jahre", "{x} bis {y} Jahre"),
        ("Kinder unter {y} Jahren", "Kleinkinder bis {y} Jahre", "unter {y} Jahren"),
        ("alle {h} Stunden {n} Tabletten, höchstens {w} mg am Tag", "{w} ml", "{n} x {w} mg"),
        ("nicht anwenden", "nur nach ärztlichem Rat"),
        "Dosierung",
        "Arzneimittel für Kinder unzugänglich aufbewahren. Trocken lagern.",
    ),
    "es": TableWords(
        ("Edad", "Peso", "Dosis"),
        ("adultos y niños mayores de {x} años", "adultos", "a partir de {x} años"),
        ("niños de {x} a {y} años", "niños {x}-{y} años", "de {x} a {y} años"),
        ("niños menores de {y} años", "lactantes hasta {y} años", "menos de {y} años"),
        ("tomar {n} comprimidos cada {h} horas, sin superar {w} mg", "{w} ml", "{n} x {w} mg"),
        ("no usar", "consulte al médico"),
        "Modo de empleo",
        "Mantener fuera de la vista y del alcance de los niños. Lea el prospecto.",
    ),
    "it": TableWords(
        ("Età", "Peso", "Dose"),
        ("adulti e ragazzi sopra i {x} anni", "adulti", "oltre {x} anni"),
        ("bambini da {x} a {y} anni", "bambini {x}-{y} anni", "da {x} a {y} anni"),
        ("bambini sotto i {y} anni", "lattanti fino a {y} anni", "meno di {y} anni"),
        ("{n} compresse ogni {h} ore, senza superare {w} mg al giorno", "{w} ml", "{n} x {w} mg"),
        ("non usare", "consultare il medico"),
        "Posologia",
        "Tenere fuori dalla vista e dalla portata dei bambini. Leggere il foglio.",
    ),
    "nl": TableWords(
        ("Leeftijd", "Gewicht", "Dosering"),
        ("volwassenen en kinderen vanaf {x} jaar", "volwassenen", "{x} jaar en ouder"),
        ("kinderen van {x} tot {y} jaar", "kinderen {x}-{y} jaar", "{x} tot {y} jaar"),
        ("kinderen jonger dan {y} jaar", "peuters tot {y} jaar", "onder {y} jaar"),
        ("elke {h} uur {n} tabletten, niet meer dan {w} mg per dag", "{w} ml", "{n} x {w} mg"),
        ("niet gebruiken", "raadpleeg een arts"),
        "Gebruik",
        "Buiten het zicht en bereik van kinderen houden. Lees de bijsluiter.",
    ),
}


def random_line(language: str, with_fraction: bool, fractions: str, random: Generator) -> str:
    """`fractions` are the fraction characters that the typeface has."""
    mark = "." if language == "en" else ","
    whole, low = random.integers(1, 4), random.integers(1, 7)
    decimals = [f"{whole}{mark}5", f"0{mark}{random.choice([5, 25, 75, 125])}", f"{mark}5"]
    decimals += [f"{random.integers(1, 40)}{mark}{random.integers(1, 10)}"] * 2
    if with_fraction:
        glyph, slashed = random.choice(list(fractions)), random.choice(["1/2", "1/4", "3/4", "2/3"])
        amounts = [*[glyph] * 4, f"{whole}{glyph}", f"{whole} {glyph}", slashed, f"1 {slashed}"]
    else:
        amounts = [*map(str, random.integers(1, 13, 4)), random.choice(decimals)]
    return str(random.choice(LINES[language].split("|"))).format(
        a=random.choice(amounts),
        n=random.integers(1, 7),
        d=random.choice(decimals),
        r=f"{low}{random.choice(list(RANGE_DASHES))}{low + random.integers(1, 7)}",
        w=random.choice([5, 15, 25, 50, 110, 125, 250, 400, 750]),
        t=5 * random.integers(30, 86),
        m=f"-{random.choice([6, 12, 18])}",
        s=f"{random.choice(['<', '>', '< ', '> '])}{random.integers(2, 17)}",
    )
