"""Nothing vanishes: each piece of ink ends as text, as a picture, or as a gap."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from PIL import Image, ImageDraw

from recognizer import read_page
from recognizer.lines.typeset import typeset_line, typeset_page
from recognizer.page.line_reading import read_lines
from recognizer.page.reading import make_page, with_leftovers
from tests.pages import STORY, assert_reads, stacked, story_page, turned


def unaccounted(page, grey):
    """The share of the ink that lies in no word, picture or gap."""
    ink = grey < 128
    total = ink.sum()
    for left, top, right, bottom in (
        *(each.box for each in (*page.words, *page.pictures)),
        *page.skipped,
    ):
        ink[max(top - 6, 0) : bottom + 6, max(left - 6, 0) : right + 6] = False
    return ink.sum() / total


@pytest.mark.parametrize("seed", range(4))
def test_odd_things_on_a_page_end_as_text_pictures_or_gaps(seed):
    rng, band = Random(seed), Image.new("L", (story_page().shape[1], 170), 255)
    pen, x = ImageDraw.Draw(band), 60
    while x < band.width - 180:
        side = rng.choice([28, 60, 110])
        points = [(x + rng.randrange(side), 30 + rng.randrange(side)) for _ in range(9)]
        pen.line([(x, 30), *points, (x + side, 30 + side)], 0, 3)
        x += side + 70
    grey = stacked(story_page(), np.asarray(band), turned(typeset_page(STORY[:1], size=30), 180))
    assert unaccounted(read_page(grey, "network"), grey) < 0.005


def test_a_line_that_the_finder_missed_becomes_a_gap_and_is_warned_of():
    grey = story_page()
    found = read_lines(grey, "network", "page", None)
    assert not with_leftovers(found).skipped
    lost, *kept = found.items
    unread = replace(found.read[lost.number], reading=replace(found.read[0].reading, glyphs=()))
    read = [unread if number == lost.number else each for number, each in enumerate(found.read)]
    page = make_page(with_leftovers(replace(found, items=kept, read=read)), "network")
    assert len(page.lines) == len(STORY) - 1 and page.warnings == ("skipped_lines",)
    assert unaccounted(page, grey) < 0.005


def test_facing_pages_are_read_one_after_the_other_each_at_its_own_slant():
    lines = [f"{first} {second}" for first, second in zip(STORY, STORY[::-1], strict=True)]
    right, left = (
        turned(typeset_page(own, size=24), tilt) for own, tilt in ((lines, 2), (lines[::-1], -2))
    )
    spread = np.hstack((left[: len(right)], np.full((len(right), 60), 255, np.uint8), right))
    assert_reads(read_page(spread, "network"), [*lines, *lines[::-1]], worst=0.02)


def test_bold_words_are_known_by_their_strokes():
    plain = typeset_line("پس از نام خود بنویسید", size=30).grey
    heavy = typeset_line("نکته مهم", size=30).grey
    heavy = np.minimum.reduce(
        [np.roll(heavy, (y, x), (0, 1)) for y in (0, 1, 2) for x in (0, 1, 2)]
    )
    page = read_page(
        stacked(story_page(), np.pad(np.hstack((plain, heavy)), 30, constant_values=255)), "network"
    )
    assert [word.text for word in page.words if word.bold] == ["نکته", "مهم"]
