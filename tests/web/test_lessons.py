import inspect
from pathlib import Path
from typing import get_args
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from recognizer.alphabet import GROUPS
from recognizer.figures.lessons import cuts_passed, paths_entered
from recognizer.figures.lessons_wiring import strongest_signals
from recognizer.letter.answers import Pattern
from recognizer.letter.pipeline import read_letter
from recognizer.lines.contour.corrections import Rule
from recognizer.lines.typeset import typeset_line
from recognizer.web.parts import strokes
from recognizer.web.parts.canvas import Pad
from recognizer.web.parts.language import LANGUAGES, all_strings
from recognizer.web.screens.lessons import (
    OPTIONS,
    context,
    cutting,
    dots,
    lesson_module,
    networks,
    training,
)
from recognizer.web.screens.lessons.place import LESSONS, Place
from tests.web.harness import example


def link_of(visitor):
    return dict(parse_qsl(urlsplit(visitor.page.url).query))


def test_a_pupil_goes_through_a_lesson_by_touch(visit):
    visitor = visit("/lessons?lesson=thinning&step=2&example=sad&lang=en", phone=True)
    view = visitor.part("view")
    expect(view).to_contain_text("Pass 3")
    visitor.press("Step")
    expect(view).to_contain_text("Pass 4")
    assert link_of(visitor) == {"lesson": "thinning", "step": "3", "example": "sad", "lang": "en"}
    visitor.page.go_back()
    expect(view).to_contain_text("Pass 3")

    visitor.press("Clear")
    expect(view).to_contain_text("Write something")
    visitor.draw(example("he"))
    assert "example" not in link_of(visitor)
    visitor.press("Play")
    expect(view).to_contain_text("the work is done")
    expect(visitor.part("play")).to_contain_text("Play")

    visitor.press("The stroke would break in two.")
    expect(visitor.part("question")).to_contain_text("Not quite. Another rule")
    visitor.press(visitor.part("question").get_by_text("shorter with every pass"))
    expect(visitor.part("question")).to_contain_text("Right.")
    visitor.press(visitor.part("source").locator("summary"))
    expect(visitor.part("source")).to_contain_text("def judge_pixel(")
    assert not visitor.overflows()

    visitor.open("/lessons?lesson=ending&lang=en")  # a new session, as after a discarded tab
    expect(visitor.page.get_by_text("1 of the 9 questions right")).to_be_visible()
    expect(visitor.page.locator(".journey b")).to_have_text("ه")
    visitor.press("Forget my answers and drawing, and start again")
    visitor.page.wait_for_function("localStorage['harfkhan-lessons'].includes('\"notes\":{}')")


def test_every_lesson_opens_and_responds(visit):
    visitor = visit("/lessons?lesson=dots&step=4&example=khe")
    expect(visitor.part("view").locator(".sum b")).to_have_text("ج")
    visitor.press("بی‌نقطه")
    expect(visitor.part("view").locator(".sum b")).to_have_text("ح")
    for lesson in (*LESSONS[3:], *LESSONS[:2]):
        visitor.press(visitor.part("lesson-fa").get_by_role("radio").nth(LESSONS.index(lesson)))
        expect(visitor.part("idea")).to_contain_text(all_strings()[f"lessons.{lesson}.title"]["fa"])
        expect(visitor.part("bench").locator(".card img, .tile").first).to_be_visible()


def test_context_mends_a_misreading_and_dots_go_within_only_where_there_is_room(visit):
    visitor = visit("/lessons?lesson=training&lang=en")
    tabs, view = visitor.part("lesson-en").get_by_role("radio"), visitor.part("view")
    visitor.press(tabs.nth(LESSONS.index("context")))
    with visitor.rerun():
        view.get_by_role("slider").press("End")
    expect(view.locator(".bars bdi").first).not_to_have_text("خ")
    expect(view).to_contain_text("Both together: \u2068تاریخ")

    visitor.press("Clear")
    visitor.draw([[(240, 80), (238, 320)]])
    expect(view.get_by_role("radio", name="دنی")).to_be_checked()  # for دنیا
    visitor.press(tabs.nth(LESSONS.index("dots")))
    expect(view).to_contain_text("has no room for")
    expect(view.get_by_role("radio")).to_have_count(len(dots.DOTTINGS) - 2)


def test_a_network_learns_in_view_of_the_pad_and_the_course_ends(visit):
    visitor = visit("/lessons?lesson=training&lang=en", phone=True)
    page, live = visitor.page, visitor.page.locator(".training")
    weights = live.locator(".neurons .tile").first
    noise = weights.evaluate("tile => tile.toDataURL()")
    live.locator(".step").tap()
    expect(live.locator(".count")).to_have_text("1 of 600")
    assert weights.evaluate("tile => tile.toDataURL()") != noise
    live.locator(".play").tap()
    expect(live.locator(".count")).not_to_have_text("1 of 600")
    live.locator(".play").tap()
    live.locator(".step").evaluate("step => { while (!step.disabled) step.click(); }")
    expect(live.locator(".own .best b")).to_have_text("ه")

    visitor.press("Clear")
    visitor.draw(example("pe")[:1])
    expect(live.locator(".own .best b")).to_have_text("ب")
    expect(live.locator(".count")).to_have_text("600 of 600")  # drawing loses no training
    live.locator(".own").scroll_into_view_if_needed()
    expect(page.get_by_role("img", name="Drawing pad (strokes: 1)")).to_be_in_viewport(ratio=1)
    assert not visitor.overflows()

    visitor.press("It has only memorised those few drawings.")
    visitor.press("The end")
    expect(page.get_by_text("1 of the 9 questions right")).to_be_visible()
    expect(page.locator(".journey b")).to_be_visible()
    visitor.press(visitor.part("recap-networks").locator("button"))
    expect(page.locator(".groups .best")).to_have_attribute("value", GROUPS[1])
    visitor.press(page.locator(".groups button[value=سش]"))
    expect(page.locator(".groups .best")).to_have_attribute("value", "سش")


CHECK_TRAINING = """async ({ practice, unseen }) => {
  const { FORGETTING, learn, makeNetwork, run } = await import("/assets/lessons/network.js");
  const { LAST_STEP, Trainer } = await import("/assets/lessons/trainer.js");
  const { unpack } = await import("/assets/lessons/parts.js");
  let seed = 1;
  Math.random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;

  // Each weight's nudge, beside the slope of the loss as found by moving that weight a little.
  const network = makeNetwork([3, 4, 2]), pixels = [0.2, 1, 0.6];
  const loss = () => -Math.log(run(network, pixels).pop()[1]);
  const before = network.flat().flatMap(({ weights }) => weights.map((weight, index) => {
    const now = loss();
    weights[index] += 1e-6;
    const slope = (loss() - now) / 1e-6;
    weights[index] = weight;
    return { weight, slope };
  }));
  learn(network, pixels, 1, 1);
  const nudges = network.flat().flatMap(({ weights }) => weights).map(
    (weight, index) => (1 - FORGETTING) * before[index].weight - weight);

  const examples = (lists, count) => lists.flatMap(
    (list, letter) => list.slice(0, count).map((each) => ({ pixels: unpack(each), letter })));
  const errors = [[30, 0], [30, 4], [1, 0]].map(([count, hidden]) => {
    const sets = { practice: examples(practice, count), unseen: examples(unseen) };
    const trainer = new Trainer({ ...sets, letters: 3, hidden });
    while (!trainer.finished) trainer.takeStep(0.05);
    return [trainer.errors[0], trainer.errors[LAST_STEP]];
  });
  return { slopes: before.map(({ slope }) => slope), nudges, errors };
}"""


def test_the_tiny_network_goes_downhill_and_one_example_is_only_memorised(visit):
    grids = [training.example_grids(char) for char in training.LETTER_SETS[0]]
    sets = {"practice": grids, "unseen": [each[training.PRACTICE :] for each in grids]}
    found = visit("/lessons").page.evaluate(CHECK_TRAINING, sets)
    assert found["nudges"] == pytest.approx(found["slopes"], abs=1e-4)
    plain, with_hidden_layer, from_one = found["errors"]
    for first, last in (plain, with_hidden_layer):
        assert first["unseen"] > 0.5 and last["unseen"] < 0.3
    assert from_one[1]["unseen"] > max(2 * from_one[1]["practice"], plain[1]["unseen"])


def test_the_filter_slides_and_shows_the_readers_own_numbers(visit):
    visitor = visit("/lessons?lesson=learning&step=3&example=sad&lang=en")
    maps = read_letter(strokes.render(example("sad"))).filtered.first_maps
    live = visitor.page.locator(".sliding")

    def expect_fit(value):
        assert float(live.locator("output").inner_text()) == pytest.approx(value, abs=0.06)

    expect_fit(maps[2].max())
    live.locator(".step").click()
    expect_fit(maps[2].ravel()[maps[2].argmax() + 1])
    visitor.press(live.get_by_role("button", name="Filter 5", exact=True))
    expect(live.locator(".choices button").nth(4)).to_have_attribute("aria-pressed", "true")
    expect_fit(maps[4].max())
    assert link_of(visitor)["step"] == "5"


def test_the_connections_drawn_are_those_with_the_strongest_signals():
    signals = np.array([[0, -3, 1], [2, 0, 0]])
    assert strongest_signals(signals, 2) == [(1, 0), (0, 1)]
    assert len(strongest_signals(signals, 6)) == 3


def test_each_groups_button_writes_a_letter_of_that_group():
    for letters in GROUPS:
        assert read_letter(strokes.render(networks.neat_drawing(letters[0]))).letter in letters


@pytest.mark.parametrize("body", [name for name in strokes.examples() if name != "scribble"])
def test_the_dots_that_a_pupil_asks_for_are_the_dots_deduced(body):
    for count, where in dots.DOTTINGS:
        if dotted := dots.redot(dots.body_strokes(example(body)), count, where):
            assert read_letter(strokes.render(dotted)).deduction.pattern == Pattern(count, where)
        else:
            assert where == "within" and body != "khe"


def test_a_speck_above_re_makes_ze_as_the_question_says():
    re = networks.neat_drawing("ر")
    assert read_letter(strokes.render(dots.redot(re, 1, "above"))).letter == "ز"


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_has_its_words_a_right_answer_and_real_source(lesson):
    names = ["tab", "title", "idea", "try", "question", "recap"]
    names += [f"{kind}{option}" for kind in ("option", "feedback") for option in OPTIONS]
    assert {f"lessons.{lesson}.{name}" for name in names} <= set(all_strings())
    module = lesson_module(lesson)
    assert module.RIGHT_OPTION in OPTIONS
    for source in module.SOURCE:
        assert source.is_file() if isinstance(source, Path) else inspect.getsource(source)


@pytest.mark.parametrize("language", LANGUAGES)
def test_neither_its_length_nor_its_place_gives_the_right_option_away(language):
    ranks, places = [], []
    for lesson in LESSONS:
        right = lesson_module(lesson).RIGHT_OPTION
        lengths = {n: len(all_strings()[f"lessons.{lesson}.option{n}"][language]) for n in OPTIONS}
        ranks.append(sum(length > lengths[right] for length in lengths.values()))
        places.append(right)
    # Always picking the longest, the middle or the shortest one does little better than chance.
    assert max(map(ranks.count, ranks)) <= 4 and ranks.count(0) <= len(LESSONS) / 3
    assert max(map(places.count, places)) <= 4


def test_released_addresses_lead_where_they_led():
    released = (
        "pixels",
        "thinning",
        "dots",
        "features",
        "networks",
        "learning",
        "cutting",
        "context",
    )
    for lesson in released:
        place, link = Place(Pad("test")), {"lesson": lesson, "step": "2", "example": "za"}
        place.follow(link)
        assert (place.lesson, place.step, place.pad.example) == (lesson, 2, "za")


def test_a_lesson_brings_its_own_example_but_keeps_the_pupils_drawing():
    place = Place(Pad("test"))
    place.follow({})
    place.open_lesson("dots")
    assert place.pad.example == "khe"
    place.pad.load(example("he"))
    place.open_lesson("features")
    assert place.pad.drawing == example("he")


def test_what_version_1_kept_comes_back_but_not_over_a_links_example_and_junk_does_no_harm():
    notes = {"answer-dots": 1, "answer-pixels": "2", "pad-test": {"strokes": [[[3, 4]]]}}
    plain, linked = Place(Pad("test")), Place(Pad("test"))
    for place, link in ((plain, {}), (linked, {"example": "qaf"})):
        place.follow(link)
        place.recall(notes | {"pad-word": 7, "answer-context": [1]})
        assert place.answers == {"dots": 1}
    assert plain.pad.drawing == (((3, 4),),) and linked.pad.example == "qaf"


def test_every_letter_finishes_a_word_that_the_language_model_expects():
    assert set(context.STARTS) == set(context.CHARS) - {"آ"}
    for letter, start in context.STARTS.items():
        likeliest = np.argsort(-context.language_scores(start))[: context.SHOWN]
        assert context.CHARS.index(letter) in likeliest, start + letter


def test_every_correction_has_its_words():
    assert {f"rules.{rule}.says" for rule in get_args(Rule)} <= set(all_strings())


def test_a_mangled_link_opens_the_first_lesson():
    place = Place(Pad("test"))
    place.follow({"lesson": "no such", "step": "-3", "example": "none"})
    assert (place.lesson, place.step, place.pad.example) == ("pixels", None, "qaf")
    place.follow({"lesson": "thinning", "step": "9999"})
    assert place.step_within(8) == 7


@pytest.mark.parametrize(
    ("body", "count", "where", "letter"),
    [
        ("khe", 0, "none", "ح"),
        ("khe", 3, "within", "چ"),
        ("pe", 1, "below", "ب"),
        ("pe", 2, "above", "ت"),
        ("za", 0, "none", "ط"),
        ("eyn", 1, "above", "غ"),
    ],
)
def test_changing_the_dots_changes_the_letter(body, count, where, letter):
    drawing = dots.redot(dots.body_strokes(example(body)), count, where)
    assert read_letter(strokes.render(drawing)).letter == letter
    assert all(0 < y < strokes.HEIGHT for stroke in drawing for _, y in stroke)


def test_the_walk_meets_the_segmenters_own_cuts_one_by_one():
    word = cutting.segment(typeset_line("کتاب").grey)
    subwords = list(word.trace.subwords)
    counts = [len(cuts_passed(subwords, points)) for points in range(word.points + 1)]
    assert counts == sorted(counts) and counts[0] == 0 < counts[-1]
    assert cuts_passed(subwords, word.points) == [c for each in subwords for c in each.first_cuts]
    assert paths_entered(subwords, 1) == "u"


def test_a_typed_word_keeps_only_what_can_be_cut():
    assert cutting.persian_only(" كتاب <b>12 ") == "کتاب"
    assert cutting.persian_only("book") == ""


def test_the_word_decides_when_the_dot_is_lost():
    shape = np.full(len(context.CHARS), 1e-4)
    shape[[context.CHARS.index("ح"), context.CHARS.index("خ")]] = 0.9, 0.1
    for start, letter in (("تاری", "خ"), ("صب", "ح")):
        both = context.combine(shape, context.language_scores(start))
        assert context.CHARS[both.argmax()] == letter
