"""The text of training lines: prose, salted with everything else that real pages hold."""

import re
import string
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from recognizer.alphabet import BY_CHAR, HALF_SPACE, joins_next
from recognizer.lines.symbols import LATIN_LETTERS, PUNCTUATION, SIGNS, TANWIN
from recognizer.training.synthesis.corpus import drop_unseen_half_spaces, tidy_sentence
from recognizer.training.synthesis.document_text import cell_text, field_text, number, web_address

# What prose seldom shows, and runs of thin letters, which are easily miscounted.
RARE = (
    *"ژثظذضغچئؤأءآۀۀ",
    TANWIN,
    TANWIN,
    "الله",
    "اا",
    "نن",
    "ببی",
    "یی",
    "نی",
    "تن",
    "مم",
    "لل",
    "سس",
)
BRACKETED = [
    "({})",
    "({})",
    "({}",
    "{})",
    "{}).",
    "«{}»",
    "«{}»",
    "«{}",
    "{}»",
    "{}؟»",
    "[{}]",
    '"{}"',
]
STOPPED = ["{}،", "{}،", "{}.", "{}.", "{}:", "{}؛", "{}؟", "{}!", "{}...", "{} -", "{} /"]
SPACED = ["{} ،", "{} .", "« {} »", "( {} )"]  # as in old books
ARABIC_PARTICLES = ("الله", "لله", "و", "فی", "من", "علی", "لا", "الا", "ما", "ان", "هو", "له")


@dataclass(frozen=True)
class Vocabulary:
    prose: Sequence[str]  # running text, word by word
    persian: Sequence[str]  # each word once, so that rare ones get their turn
    rare_letters: Sequence[Sequence[str]]  # for each of RARE, the words that hold it
    arabic: Sequence[str]
    latin: Sequence[str]
    vowelled: Sequence[Sequence[str]] = ()  # texts with their vowel marks, word by word


def gather_vocabulary(sentences: Sequence[str]) -> Vocabulary:
    """The words of the prose, and wordfreq's lists for Persian, Arabic and Latin script."""
    from wordfreq import top_n_list

    def arabic_script(language: str) -> list[str]:
        words = map(tidy_sentence, top_n_list(language, 32_000))
        return [word for word in words if re.fullmatch("[ء-ۀی\u200c]{2,}", word)]

    prose = " ".join(sentences).split()
    persian = sorted({word for word in prose if word.isalpha() or HALF_SPACE in word})
    persian += arabic_script("fa")
    latin = top_n_list("en", 30_000) + top_n_list("de", 14_000) + top_n_list("fr", 10_000)
    latin += [word for word in latin if not word.isascii()]
    latin += [word for word in latin if re.search("[çñßïîûôâëàáíóú]", word)] * 5
    return Vocabulary(
        prose=prose,
        persian=persian,
        rare_letters=[found for rare in RARE if (found := [w for w in persian if rare in w])],
        arabic=arabic_script("ar"),
        latin=[word for word in latin if set(word) <= set(LATIN_LETTERS)],
    )


def latin_word(vocabulary: Vocabulary, rng: Random) -> str:
    word = rng.choice(vocabulary.latin if rng.random() < 0.8 else vocabulary.latin[:200])
    style = rng.random()
    if style < 0.04:
        return rng.choice(string.ascii_uppercase) + "."
    if style < 0.08:
        return "".join(rng.choices(LATIN_LETTERS, k=rng.randint(2, 5)))
    if style < 0.1:
        return rng.choice([web_address(vocabulary.latin, rng), word + "'s"])
    cased = word.upper() if style < 0.2 else word.capitalize() if style < 0.58 else word
    return cased if set(cased) <= set(LATIN_LETTERS) else word


def latin_phrase(vocabulary: Vocabulary, rng: Random, length: int) -> str:
    """Latin words and numbers, with their brackets and punctuation."""
    words: list[str] = []
    for _ in range(length):
        is_number = words and rng.random() < 0.25
        word = number(rng, persian=False) if is_number else latin_word(vocabulary, rng)
        if rng.random() < 0.08:
            word = rng.choice(["({})", "({})", "[{}]", '"{}"']).format(word)
        words.append(word + rng.choice([" "] * 12 + [", ", ", ", ",", ". ", "; ", ": ", "-", "? "]))
    return "".join(words).rstrip(" ,-")


def made_up_word(rng: Random) -> str:
    """Letters at random: the network must look at dots, not guess from spelling."""
    return "".join(rng.choices(list(BY_CHAR), k=rng.randint(2, 6)))


def persian_words(vocabulary: Vocabulary, rng: Random, length: int) -> list[str]:
    """A stretch of prose, or single words that give rare letters their turn."""
    if rng.random() < 0.55:
        start = rng.randrange(len(vocabulary.prose))
        return list(vocabulary.prose[start : start + length])
    words = []
    for _ in range(max(1, length - 1)):
        rare = rng.choice(vocabulary.rare_letters or [vocabulary.prose])
        source = rng.choice([vocabulary.persian] * 4 + [rare, rare, vocabulary.prose])
        word = made_up_word(rng) if rng.random() < 0.12 else rng.choice(source)
        if word[-1] == "ه" and rng.random() < 0.2:
            word = word[:-1] + "ۀ"
        if joins_next(word[-1]) and rng.random() < 0.08:
            word += HALF_SPACE + rng.choice(["ها", "های", "ای", "اند", rng.choice(source)])
        words.append(word)
    return words


def punctuate(word: str, rng: Random) -> str:
    if rng.random() < 0.12:
        return rng.choice(["{} ", "{}"]).format(word) + rng.choice(PUNCTUATION + SIGNS[3:])
    return rng.choice(BRACKETED + STOPPED + SPACED).format(word)


def persian_line(vocabulary: Vocabulary, rng: Random, length: int) -> str:
    """About `length` Persian words, now and then with a number, some Latin or punctuation."""
    words = persian_words(vocabulary, rng, length)
    if rng.random() < 0.25:
        words.insert(rng.randint(0, len(words)), number(rng, persian=rng.random() < 0.8))
    if rng.random() < 0.1:
        phrase = latin_phrase(vocabulary, rng, rng.randint(1, 2))
        if rng.random() < 0.25:
            phrase = phrase.replace(" ", "، ")
        words.insert(rng.randint(0, len(words)), phrase)
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        place = rng.randrange(len(words))
        words[place] = punctuate(words[place], rng)
    gaps = rng.choices([" ", "/", "/ ", "-"], (140, 3, 1, 1), k=len(words) - 1)
    return drop_unseen_half_spaces("".join(map(str.__add__, words, [*gaps, ""])))


def arabic_line(vocabulary: Vocabulary, rng: Random, length: int) -> str:
    sources = (vocabulary.arabic, vocabulary.arabic[:3000], ARABIC_PARTICLES)
    return " ".join(rng.choice(rng.choices(sources, (2, 2, 1))[0]) for _ in range(length))


def document_line(vocabulary: Vocabulary, rng: Random) -> str:
    """A table's cell, or a label with its value."""
    make = cell_text if rng.random() < 0.7 else field_text
    return drop_unseen_half_spaces(make(vocabulary.persian, vocabulary.latin, rng))


def language_text(sentences: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """What the n-gram counts: the prose, plus the words, numbers and Latin that it lacks."""
    rng = Random(0)
    words = sorted({*vocabulary.persian, *vocabulary.arabic[:4000]})
    rng.shuffle(words)
    for _ in range(6000):
        latin = rng.random() < 0.2
        extra = latin_phrase(vocabulary, rng, 2) if latin else document_line(vocabulary, rng)
        if len(extra) > 1:  # a lone digit has a cell to itself, and says nothing about spaces
            words.insert(rng.randrange(len(words)), extra)
    for place in rng.sample(range(len(words)), len(words) // 30):
        words[place] = punctuate(words[place], rng)
    return [*sentences, *(" ".join(words[start : start + 8]) for start in range(0, len(words), 8))]
