"""Made-up English, as a Persian book or thesis has it: prose, references, choices and code."""

import string
from random import Random

from recognizer.training.synthesis.document_text import digits, web_address
from recognizer.training.synthesis.line_text import Vocabulary, latin_phrase, latin_word

KEYWORDS = (
    *("if", "else", "for", "while", "return", "int", "void", "new", "class", "public", "def"),
    *("import", "null", "true", "false", "self", "this", "print", "float", "const", "let", "in"),
    *("SELECT", "FROM", "WHERE", "CREATE", "TABLE", "INSERT", "INTO", "NULL", "END", "AND", "OR"),
)
# In these patterns, a to d are names, k is a keyword, n a number, o an operator and w a few words.
CODE = (
    *("{k} {a} = {b}({c}, {n});", "{a}.{b}({c});", "{k} ({a} {o} {n}) {{", "{a}[{i}] {o} {b};"),
    *("for ({i} = 0; {i} < {n}; {i}++)", "// {w}", "# {w}", "/* {w} */", '{a}("{w}");', "}}"),
    *("{k} {a}({b}):", "{k} {a}.{b} = {c};", "{k} {k2} {a}()", "<{a} {b}='{c}'>", "</{a}>", "{{"),
    *("if (!({a} {o} {b}))", "{a}({n},{n2}) {k} {n}", "{a}: {n},", "{a}->{b} = &{c};", "}});"),
    *("$ {a} --{b} ./{c}", "{a} = [{n}, {n2}]", "{k} * {k2} {a};", "{i}{n}, {i}{n2},", "`{a}`"),
)
CODE_OPERATORS = ("=", "==", "!=", "<=", ">=", "<", ">", "+=", "+", "-", "*", "&&", "||", "|", "^")
# Here a and b are names, A to C initials, n a small number, p a page and y a year.
REFERENCES = (
    *("[{n}] {A}. {a}, {B}. {C}. {b},", "{a}, {A}., & {b}, {B}. ({y}).", "{a} et al. ({y})"),
    *("vol. {n}, no. {n2}, pp. {p}-{p2},", "Vol. {n}, No.{n2}, {b} {y}.", "{n}({n2}):{p}-{p2}"),
    *('"{w}," {a}, {y}.', "{A}{B}{C} {n}, {p}-{p2}, {y}.", "{n}th {a} {b}", "{w} [{n}]."),
    *("doi:10.{y}/{A}{B}.{p}", "ISBN 978-{n}-{p}-{n2}", "{n}.{n2}% {w}", "{n}. {a} {w}", "{url}"),
    *("Available: {url}", "{url}/{A}{p}{n}", "Fig. {n}. {a} {w}", "{a} ({A}{B}{C}) {w}", "{url}/"),
)


def usual_word(vocabulary: Vocabulary, rng: Random) -> str:
    """An English word, about as often as prose has it: the list runs from the commonest down."""
    return vocabulary.latin[int(min(len(vocabulary.latin), 30_000) ** rng.random() ** 0.7) - 1]


def prose(vocabulary: Vocabulary, rng: Random, length: int) -> str:
    words = [usual_word(vocabulary, rng) for _ in range(length)]
    words = [latin_word(vocabulary, rng) if rng.random() < 0.12 else word for word in words]
    text = " ".join(word + rng.choice([""] * 14 + [",", ",", "."]) for word in words)
    cased = rng.choice([text] * 6 + [text.capitalize()] * 2 + [text.title()] * 2 + [text.upper()])
    return cased if cased.isascii() else text


def identifier(vocabulary: Vocabulary, rng: Random) -> str:
    first, second = (rng.choice(vocabulary.latin[:4000])[:8] for _ in range(2))
    letter, digit = rng.choice(string.ascii_letters), rng.choice(string.digits)
    joined = [first + second.title(), f"{first}_{second}", first.title(), f"{first}_id"]
    name = rng.choice([first, first, letter, letter + digit, first[:3].upper(), *joined])
    return name if name.isascii() else letter


def code(vocabulary: Vocabulary, rng: Random) -> str:
    return rng.choice(CODE).format(
        **{name: identifier(vocabulary, rng) for name in "abc"},
        **{name: rng.choice(KEYWORDS) for name in ("k", "k2")},
        **{name: rng.choice(["0", "1", digits(rng, 1, 3)]) for name in ("n", "n2")},
        i=rng.choice("iijklnsx"),
        o=rng.choice(CODE_OPERATORS),
        w=prose(vocabulary, rng, rng.randint(1, 3)),
    )


def reference(vocabulary: Vocabulary, rng: Random) -> str:
    names = (rng.choice(vocabulary.latin) for _ in range(2))
    return rng.choice(REFERENCES).format(
        **{key: n.title() if n.isascii() else n for key, n in zip("ab", names, strict=True)},
        **{name: rng.choice(string.ascii_uppercase) for name in "ABC"},
        **{name: rng.randint(1, 40) for name in ("n", "n2")},
        **{name: rng.randint(1, 1500) for name in ("p", "p2")},
        y=rng.randint(1950, 2030),
        w=prose(vocabulary, rng, rng.randint(1, 3)),
        url=web_address(vocabulary.latin, rng),
    )


def choice(vocabulary: Vocabulary, rng: Random) -> str:
    """A lone letter, as in a table's cell, or the label of an answer."""
    if rng.random() < 0.6:
        return rng.choice(string.ascii_uppercase * 2 + string.ascii_lowercase + "ABCDXYNTFxyabc")
    label = rng.choice(["{})", "{})", "({})", "{}.", "{}-", "{}:"]).format(
        rng.choice("abcdeABCD1234")
    )
    return f"{label} {prose(vocabulary, rng, rng.choice([0, 1, 1, 2]))}".strip()


def make_english(vocabulary: Vocabulary, rng: Random) -> str:
    kinds = {
        lambda vocabulary, rng: prose(vocabulary, rng, rng.randint(1, 5)): 5,
        lambda vocabulary, rng: latin_phrase(vocabulary, rng, rng.randint(1, 3)): 2,
        reference: 2.5,
        code: 3,
        choice: 2,
    }
    return rng.choices(list(kinds), list(kinds.values()))[0](vocabulary, rng)
