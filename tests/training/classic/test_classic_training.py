import numpy as np
import pytest

from recognizer.lines import columns, holistic
from recognizer.lines.columns import patterns
from recognizer.lines.dictionaries.lookup import KINDS, unpack_dictionaries
from recognizer.lines.holistic import model
from recognizer.lines.typeset import typeset_line
from recognizer.storage import BUNDLED_FONT
from recognizer.training.classic import column_trials, dictionary_trials, references, thesis
from recognizer.training.classic.column_patterns import train_patterns
from recognizer.training.classic.dictionaries import (
    fuzzy_c_means,
    normalised_entropy,
    print_and_describe,
    train_dictionaries,
)
from recognizer.training.classic.fitting import train_model
from recognizer.training.scoring import count_errors
from recognizer.training.synthesis.fonts import FontFile
from tests.pages import STORY

FONTS = [FontFile(BUNDLED_FONT, 1)]
SUBWORDS = ["با", "سر", "مل", "حک", "کن", "صد", "هو", "فی"]


def figures(lines):
    return {line.split("\t")[0]: line.split("\t")[1:] for line in reversed(list(lines))}


def test_fuzzy_c_means_finds_three_heaps_and_entropy_prefers_three():
    values = np.random.default_rng(0).normal([0, 5, 10], 0.3, (100, 3)).ravel()
    assert fuzzy_c_means(values, 3) == pytest.approx([0, 5, 10], abs=0.1)
    assert min((2, 3, 4, 5), key=lambda count: normalised_entropy(values, count)) == 3


def test_fresh_references_read_their_text(monkeypatch):
    monkeypatch.setattr(references, "samples_by_rank", lambda count: np.full(count, 12))
    fresh = model.unpack_model(train_model(references.build_lexicon(STORY), FONTS))
    found = holistic.read_line(typeset_line(STORY[0], size=24).grey, fresh).chars
    assert count_errors(STORY[0], found).ler < 0.1


def test_fresh_patterns_read_their_font():
    fresh = patterns.unpack_model(train_patterns(STORY, FONTS))
    found = columns.read_line(typeset_line(STORY[0]).grey, fresh).chars
    assert count_errors(STORY[0], found).ler < 0.1


def test_fresh_dictionaries_hold_every_body():
    for dictionary in unpack_dictionaries(train_dictionaries(SUBWORDS, [BUNDLED_FONT])).values():
        assert len(set().union(*dictionary.neighbourhoods.values())) == len(SUBWORDS)


def test_the_thesis_in_small():
    found = figures(thesis.report(STORY[:1] + STORY, [], BUNDLED_FONT, 60))

    def share(name):
        return float(found[name][0].rstrip("%"))

    assert share("top ten") >= share("nearest neighbour") > 80
    assert share("block means") > share("mark signal")


def test_the_dictionaries_table_in_small():
    samples = list(print_and_describe(SUBWORDS, [BUNDLED_FONT], (12, 16, 20)))
    found = figures(dictionary_trials.paper_table(samples))
    for kind in KINDS:
        right, wrong, rejected = map(float, found[kind][2].split("/"))
        assert right > 50
        assert right + wrong + rejected == pytest.approx(100, abs=0.02)
        assert found[kind][3] == "needs more fonts"


def test_matching_codes_is_matching_pixels():
    runs = column_trials.find_runs(column_trials.cut_line(typeset_line("سلام").grey))
    assert list(column_trials.matching_speeds(runs[:2]))[-1].endswith("yes")
