"""Made-up maths and chemistry, as they stand within a sentence.

A formula is a list of parts from the left. A part is a run of characters, or one of the classes
below, which hold formulas of their own.
"""

import string
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from recognizer.lines.formulas import is_one_factor
from recognizer.lines.symbols import ACCENTS, GREEK, LOWERED, NUMBER_SETS, PICTURE, RAISED


@dataclass(frozen=True)
class Name:
    """Letters that stay upright among italic variables: sin, Na, cm."""

    text: str


@dataclass(frozen=True)
class Scripts:
    """The index and the power of what stands before. Either may be empty."""

    lowered: str = ""
    raised: str = ""


@dataclass(frozen=True)
class Root:
    under: "Formula"


@dataclass(frozen=True)
class Fraction:
    above: "Formula"
    below: "Formula"


Formula = list[str | Name | Scripts | Root | Fraction]

VARIABLES = string.ascii_letters + "xxxxxxxyyyyaabbcnnnmktfAABBCC"
FUNCTIONS = ("sin", "sin", "cos", "cos", "tan", "cot", "log", "ln", "lim", "max", "min", "exp")
UNITS = ("m", "cm", "km", "mm", "m/s", "kg", "g", "mol", "g/cm", "N", "J", "kJ", "mL", "Hz", "V")
ELEMENTS = "H H H O O O C C N S P F K I Na Cl Ca Fe Al Mg Cu Zn Si Ag Br Li Mn Ba Ti Pb".split()  # noqa: SIM905
_TO_RAISED = str.maketrans({plain: raised for raised, plain in RAISED.items()})
_TO_LOWERED = str.maketrans({plain: lowered for lowered, plain in LOWERED.items()})


def written(formula: Formula) -> str:
    """The formula as a line of text. A script that Unicode lacks is written plainly."""
    text = ""
    for part in formula:
        match part:
            case Name(name):
                text += name
            case Scripts(lowered, raised):
                text += lowered.translate(_TO_LOWERED) + raised.translate(_TO_RAISED)
            case Root(under):
                inside = written(under)
                text += f"√{inside}" if is_one_factor(inside) else f"√({inside})"
            case Fraction():
                text += PICTURE
            case _:
                text += part
    return text


def figures(rng: Random) -> str:
    whole = str(rng.choice([rng.randint(0, 9)] * 3 + [rng.randint(10, 99), rng.randint(1, 999)]))
    whole = rng.choice(["10", "100", whole + "0"]) if rng.random() < 0.1 else whole
    return f"{whole}{rng.choice('./')}{rng.randint(0, 99)}" if rng.random() < 0.08 else whole


def variable(rng: Random) -> str:
    return rng.choice(GREEK + "αβθπ") if rng.random() < 0.17 else rng.choice(VARIABLES)


def script(known: str, usual: str, rng: Random) -> str:
    """An index or a power: mostly one of the `usual` characters, else of the `known` ones."""
    letter, digit = rng.choice([c for c in known if c.isalpha()]), rng.choice(string.digits)
    others = [digit, digit, letter, letter, letter, f"{rng.choice('nkit')}{rng.choice('+−')}1"]
    others += [str(rng.randint(10, 99)), digit + letter, letter + rng.choice(usual)]
    return rng.choice(usual) if rng.random() < 0.45 else rng.choice(others)


def power(rng: Random) -> str:
    text = script("".join(RAISED.values()), "222223nx", rng)
    return rng.choice([text] * 16 + [f"−{text}", f"−{text}", f"({text})", "*"])


def index(rng: Random) -> str:
    if rng.random() < 0.15:
        return rng.choice(["max", "min", "ij", "in", "net", *"ABCDHLRbcdfy"])
    return script("".join(LOWERED.values()), "01122iijnkt", rng)


def factor(rng: Random) -> Formula:
    """A number or a variable, perhaps with its scripts."""
    kind = rng.random()
    if kind < 0.3:
        return [figures(rng), Scripts(raised=power(rng) * (kind < 0.05))]
    name = figures(rng) * (rng.random() < 0.25) + variable(rng) + variable(rng) * (kind > 0.9)
    name += rng.choice([""] * 30 + ["'", "'"] + list(ACCENTS))
    return [name, Scripts(index(rng) * (rng.random() < 0.25), power(rng) * (rng.random() < 0.27))]


def term(depth: int, rng: Random) -> Formula:
    """A factor or, while there is `depth` left, a root, fraction, function, bracket or sum."""
    if not depth or rng.random() < 0.45:
        return factor(rng)
    inner = expression(depth - 1, rng) if rng.random() < 0.45 else factor(rng)
    opening, closing = rng.choice([("(", ")")] * 4 + [("[", "]"), ("|", "|")])
    times, squared = figures(rng) * (rng.random() < 0.3), power(rng) * (rng.random() < 0.3)
    angle = rng.choice([variable(rng), rng.choice("xαθ"), figures(rng) + "°"])
    forms: list[Formula] = [
        [times, Root(inner)],
        [times, Root([figures(rng)])],
        [Fraction(inner, expression(0, rng) if rng.random() < 0.25 else factor(rng))],
        [Fraction([figures(rng)], [figures(rng)])],
        [times, opening, *inner, closing, Scripts(raised=squared)],
        [times, rng.choice("fffgnPPFO" + VARIABLES), "(", *inner, ")"],
        [variable(rng), "(", variable(rng), rng.choice(["", "", f", {variable(rng)}"]), ")"],
        [Name(rng.choice(FUNCTIONS)), Scripts(raised="2" * (rng.random() < 0.15)), " ", angle],
        [Name(rng.choice(FUNCTIONS)), "(", *inner, ")"],
        [rng.choice("∑∑∫∂Δ"), Scripts(rng.choice(["", "", "i", "i=1", "k=0"])), *factor(rng)],
    ]
    return rng.choice(forms)


def expression(depth: int, rng: Random) -> Formula:
    terms: Formula = ["−" * (rng.random() < 0.1), *term(depth, rng)]
    for _ in range(rng.choice([0, 0, 1, 1, 1, 2]) if depth else 1):
        terms += [f" {rng.choice('+++++−−−−−××÷·±/')} ", *term(0, rng)]
    return terms


def equation(rng: Random) -> Formula:
    left = expression(1, rng) if rng.random() < 0.5 else term(1, rng)
    right = expression(1, rng) if rng.random() < 0.3 else term(1, rng)
    right = [rng.choice(["0", "0", "0", "∞", "+∞", "−∞"])] if rng.random() < 0.2 else right
    return [*left, f" {rng.choice('==========<<>>≤≤≥≥≠≠≈≈≡→⇒⇔')} ", *right]


def sets(rng: Random) -> Formula:
    first, second, third = rng.choices("AAABBBCCDUSXΣ∅" + NUMBER_SETS, k=3)
    one, other, member = rng.choice("∩∩∪∪−"), rng.choice("∩∪"), variable(rng)
    members = [rng.choice([figures, figures, variable])(rng) for _ in range(rng.randint(1, 5))]
    listed = rng.choice([",", ", "]).join(members + ["..."] * (rng.random() < 0.15))
    ends = [rng.choice([figures(rng), "−" + figures(rng), far]) for far in ("−∞", "+∞")]
    forms = [
        f"{first} {one} {second}",
        f"({first} {one} {second}) {other} {third}",
        f"{rng.choice('nP')}({first} {other} {second})",
        f"{first} {rng.choice('⊂⊂⊆')} {second}",
        f"{rng.choice(['', '', '∀', '∃'])}{member} {rng.choice('∈∈∉')} {first}",
        f"{first} = {{{listed}}}",
        f"{{{listed}}}",
        f"{{{member} | {member} ∈ {rng.choice(NUMBER_SETS + 'NZR')}}}",
        f"{rng.choice('([')}{ends[0]}, {ends[1]}{rng.choice(')]')}",
    ]
    return [rng.choice(forms)]


def geometry(rng: Random) -> Formula:
    """Points, sides and angles."""
    points = "ABCABCDEFMNOPQH" + string.ascii_uppercase
    first, second = ("".join(rng.choices(points, k=rng.choice([1, 2, 2, 3, 4]))) for _ in range(2))
    degrees = f"{rng.randint(1, 36) * 5}°"
    forms = [first, first, first, f"{first[:2]} {rng.choice('===⊥∥')} {second[:2]}", degrees]
    forms += [f"∠{first[:3]} = {degrees}", f"{first[0]}{ACCENTS[0]} = {degrees}", f"{first[:2]}'"]
    return [rng.choice(forms)]


def molecule(rng: Random) -> Formula:
    atoms: Formula = []
    for _ in range(rng.choice([1, 2, 2, 2, 3])):
        count = rng.choice(["", "", "", "2", "2", "2", "3", "3", "4", str(rng.randint(5, 22))])
        group = f"({rng.choice(['OH', 'NO', 'CH'])})" if atoms and rng.random() < 0.08 else ""
        atoms += [Name(group or rng.choice(ELEMENTS)), Scripts(count)]
    charge = rng.choice(["", "", "2", "3"]) + rng.choice("+−")
    return [*atoms, Scripts(raised=charge * (rng.random() < 0.15))]


def chemistry(rng: Random) -> Formula:
    if rng.random() < 0.75:
        return molecule(rng)
    state = Name(rng.choice(["", "", "(g)", "(aq)", "(s)", "(l)"]))
    return [*molecule(rng), state, rng.choice([" + ", " → ", " → 2", " + 3"]), *molecule(rng)]


def quantity(rng: Random) -> Formula:
    """A number with its unit."""
    scale: Formula = [" × 10", Scripts(raised=rng.choice(["", "−"]) + str(rng.randint(1, 24)))]
    unit = Name(rng.choice([*UNITS, "μm", "kΩ", "°C", "°C"]))
    squared = Scripts(raised=rng.choice(["", "", "2", "2", "3", "−1"]))
    return [figures(rng), *scale * (rng.random() < 0.2), rng.choice(["", " ", " "]), unit, squared]


def make_formula(rng: Random) -> Formula:
    kinds: dict[Callable[[Random], Formula], float] = {
        equation: 6,
        lambda rng: expression(1, rng): 2.5,
        lambda rng: term(1, rng): 3,
        lambda rng: [variable(rng), Scripts(index(rng) * (rng.random() < 0.4))]: 2.5,
        sets: 3,
        geometry: 2.5,
        chemistry: 2.5,
        quantity: 1.3,
    }
    return rng.choices(list(kinds), list(kinds.values()))[0](rng)
