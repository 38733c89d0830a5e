from random import Random

import numpy as np
import pytest

from recognizer.alphabet import HALF_SPACE, joins_previous
from recognizer.lines.cursive.network import SCRIBBLE
from recognizer.lines.cursive.strip import HEIGHT
from recognizer.lines.printed.strip import STEP
from recognizer.lines.symbols import TANWIN
from recognizer.storage import BUNDLED_FONT
from recognizer.training.cursive.lines import handwritten_line, nastaliq_line
from recognizer.training.cursive.paper import ruling
from recognizer.training.cursive.samples import Sources, sheet_samples, word_sample
from recognizer.training.cursive.shapes import RUNNING, TEMPLATES, parse_way, pick_sign
from recognizer.training.cursive.texts import CURSIVE_SYMBOLS
from recognizer.training.cursive.writer import choose_writer
from recognizer.training.synthesis.fonts import FontFile
from recognizer.training.synthesis.line_text import Vocabulary
from recognizer.training.synthesis.strokes.characters import read_templates

FONTS = [FontFile(BUNDLED_FONT, 1)]
TEXT = "امروز در کلاس درس علوم داشتیم"


def test_the_running_ways_use_every_running_part_and_no_unknown_one():
    templates = read_templates(RUNNING)
    forms = (ways for body in templates["body"] for key, ways in body.items() if key != "letters")
    used = {part for ways in forms for way in ways for part in parse_way(way).parts}
    assert used - set(read_templates(TEMPLATES)["parts"]) == set(templates["parts"])


def test_every_symbol_that_the_network_learns_can_be_written():
    others = {char for char in CURSIVE_SYMBOLS if not joins_previous(char)}
    unwritten = {char for char in others if not pick_sign(char, Random(0))}
    assert unwritten == {" ", HALF_SPACE, TANWIN, SCRIBBLE, "ء"}


@pytest.mark.parametrize("seed", range(6))
def test_centre_and_size_describe_the_ink(seed):
    rng = Random(seed)
    written = handwritten_line(TEXT, choose_writer(rng, FONTS), 60, rng)
    for line in (written, nastaliq_line(TEXT, BUNDLED_FONT, 60, rng, by_hand=seed % 2)):
        profile, rows = line.ink.sum(axis=1), np.arange(len(line.ink)) + 0.5
        centre = np.average(rows, weights=profile)
        assert centre == pytest.approx(line.centre, abs=3)
        spread = np.sqrt(np.average((rows - centre) ** 2, weights=profile))
        assert 5 * spread == pytest.approx(60, rel=0.15)


def test_rules_lie_where_they_are_asked_for():
    darkness = ruling((100, 20), 30, Random(1), first=10, kind="ruled").mean(axis=1)
    assert sorted(np.argsort(darkness)[-3:]) == [10, 40, 70]


def test_samples_are_strips_with_room_for_their_text():
    words = TEXT.split() * 9
    sources, rng = (
        Sources(Vocabulary(words, words, [words], words, ["node"]), FONTS, FONTS),
        Random(0),
    )
    for _ in range(10):
        for sample in [word_sample(sources, rng), *sheet_samples(sources, rng)]:
            rows, columns = sample.strip.shape
            assert rows == HEIGHT and columns % STEP == 0 and columns // STEP >= len(sample.chars)
            assert sample.strip.max() > 100 and set(sample.chars) <= set(CURSIVE_SYMBOLS)
