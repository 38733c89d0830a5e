"""Gathering the lexicon from open prose, word lists and a list of names."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import pairwise

from recognizer.alphabet import HALF_SPACE
from recognizer.lines.lexicon import pack_lexicon
from recognizer.lines.printed.spelling import stem_of, with_other_dots
from recognizer.lines.symbols import PERSIAN_LETTERS
from recognizer.training.synthesis.corpus import tidy_sentence

# Of running text. Names get more than prose gives them: people like to write their own.
PROSE_SHARE, WORDFREQ_SHARE, COUNTED_SHARE, NAME_SHARE, STEM_SHARE = 0.38, 0.33, 0.205, 0.08, 0.005
LATIN_WORDS, USUAL_LATIN_WORDS = 50_000, 12_000  # the commonest of English
LATIN_FLATTENING = 0.5  # a power of their shares: Persian notes borrow terms, seldom "the"
SELDOM_BORROWED = 0.1  # what the shares of the less usual ones are multiplied by
MISSPELT = 100  # a counted word is a slip if it is this many times commoner with other dots

WORD = f"[{PERSIAN_LETTERS}]+"
COMPOUND = f"{WORD}(?:{HALF_SPACE}{WORD})+"


def build_lexicon(
    sentences: Sequence[str],
    names: Iterable[str],
    counted: Mapping[str, float] | None = None,
    stems: Iterable[str] = (),
) -> bytes:
    """The lexicon's file. `counted` is a large corpus's word counts, and `stems` a dictionary.

    A half-space parts words here, so می‌رود is می and رود. Compounds are also listed whole.
    """
    from wordfreq import get_frequency_dict, top_n_list

    stems = Counter(stems)
    sources = (
        (Counter(sentences), PROSE_SHARE),
        (_tidied(get_frequency_dict("fa")), WORDFREQ_SHARE),
        (without_slips(_tidied(counted or {}), stems), COUNTED_SHARE),
        (Counter(names), NAME_SHARE),
        (stems, STEM_SHARE),
    )
    shares, compounds = (_mixed(sources, pattern) for pattern in (WORD, COMPOUND))
    compounds = {
        stem: share for word, share in compounds.items() if HALF_SPACE in (stem := stem_of(word))
    }
    english = get_frequency_dict("en")
    latin = {
        word[::-1]: english[word] ** LATIN_FLATTENING
        * (1 if rank < USUAL_LATIN_WORDS else SELDOM_BORROWED)
        for rank, word in enumerate(top_n_list("en", LATIN_WORDS))
        if re.fullmatch("[a-z]+", word)
    }
    return pack_lexicon(shares, _count_pairs(sentences), latin, compounds)


def without_slips(counts: Mapping[str, float], dictionary: Container[str]) -> dict[str, float]:
    """Leave out what people mistyped, or a misreading would pass for a word."""
    return {
        word: count
        for word, count in counts.items()
        if word in dictionary
        or all(counts.get(twin, 0) < MISSPELT * count for twin in with_other_dots(word))
    }


def _tidied(counts: Mapping[str, float]) -> dict[str, float]:
    tidied: defaultdict[str, float] = defaultdict(float)
    for word, count in counts.items():
        tidied[tidy_sentence(word)] += count  # two spellings may become one
    return tidied


def _mixed(sources: Iterable[tuple[Mapping[str, float], float]], pattern: str) -> dict[str, float]:
    """Each word's share of running text, when each source of counted texts has its weight."""
    shares: defaultdict[str, float] = defaultdict(float)
    for texts, weight in sources:
        found = [(word, n) for text, n in texts.items() for word in re.findall(pattern, text)]
        total = sum(count for _, count in found)
        for word, count in found:
            shares[word] += weight * count / total
    return shares


def _count_pairs(sentences: Iterable[str]) -> Counter[tuple[str, str]]:
    """Words with nothing between them but a space or a half-space."""
    runs = re.findall(f"[{PERSIAN_LETTERS} ]+", "\n".join(sentences).replace(HALF_SPACE, " "))
    return Counter(pair for run in runs for pair in pairwise(run.split()))
