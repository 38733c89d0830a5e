import pytest
from playwright.sync_api import expect

from recognizer.errors import ImageError
from recognizer.lines.readers import METHODS
from recognizer.lines.typeset import typeset_line
from recognizer.web.screens.compare.trial import (
    COMPARED,
    Settings,
    SourceLine,
    make_line,
    take_line,
)
from recognizer.web.screens.compare.views import LOOKS, marked_text
from recognizer.web.server.budget import Upload
from tests.pages import STORY, saved


def test_wrong_and_missing_letters_are_marked_and_text_stays_text():
    assert marked_text("در باز", "در بار") == "در با<mark>ر</mark>"
    assert marked_text("ابر", "ار") == 'ا<mark class="missing"></mark>ر'
    assert marked_text("b", "<b>") == "&lt;b&gt;"


def test_the_compared_methods_exist_and_each_has_its_look():
    assert set(COMPARED) == set(LOOKS) <= set(METHODS)


def test_subwords_keep_their_places_when_the_line_is_spoilt():
    settings = Settings(dpi=96, slant=20, kashida=2)
    grey, spans = make_line(SourceLine("کتاب‌ها را"), settings)
    assert [text for text, _, _ in spans] == ["کتا", "ب", "ها", "ر", "ا"]
    assert all(grey[:, round(left) : round(right)].min() < 128 for _, left, right in spans)


def test_an_uploaded_line_is_read_and_can_be_stretched(tmp_path):
    file = tmp_path / "file"
    file.write_bytes(saved(typeset_line(STORY[0], size=30).grey))
    source = take_line(Upload("line.png", file))
    assert source.text == STORY[0]
    plain, stretched = (make_line(source, Settings(kashida=count))[0] for count in (0, 2))
    assert stretched.shape[1] > 1.1 * plain.shape[1]
    file.write_bytes(saved(plain * 0 + 255))
    with pytest.raises(ImageError, match=r"blank\.png"):
        take_line(Upload("blank.png", file))


def wait_for_chart(visitor):
    """It comes last, and moves what lies below it from under a finger."""
    expect(visitor.part("compare-chart").get_by_test_id("stVegaLiteChart")).to_be_visible()
    expect(visitor.page.get_by_test_id("stProgress")).to_have_count(0)
    visitor.settle()


def test_compare_screen(visit):
    visitor = visit("/compare?lang=en", phone=True)
    page = visitor.page
    expect(page.locator(".reading")).to_have_count(len(COMPARED))
    wait_for_chart(visitor)
    visitor.press("Type one")
    box = visitor.part("compare-text").locator("input")
    box.fill("مدرسه ما بزرگ است")
    with visitor.rerun():
        box.press("Enter")
    expect(page.locator(".reading p")).to_have_text(["مدرسه ما بزرگ است"] * len(COMPARED))
    wait_for_chart(visitor)
    expect(page.locator(".neighbours")).to_have_count(0)  # the specialists' half is folded away
    visitor.press(visitor.part("compare-inside").locator("summary"))
    visitor.press(visitor.part("compare-subword-en").locator("button").first)
    expect(page.locator(".neighbours .chosen bdi")).to_have_text("مد")
    expect(page.locator(".neighbourhood")).to_have_count(3)

    with visitor.rerun():
        visitor.part("compare-dpi-en").get_by_role("slider").press("Home")
    expect(page.locator(".reading mark").first).to_be_attached()
    wait_for_chart(visitor)
    assert not visitor.overflows()

    visitor.press("Upload one")
    visitor.upload("compare-file", ("line.png", saved(typeset_line(STORY[0], size=30).grey)))
    truth = visitor.part("compare-truth-1").locator("input")
    expect(truth).to_have_value(STORY[0])
    wait_for_chart(visitor)
    truth.fill("ژ")
    visitor.press("Sample line")
    visitor.press("Upload one")
    expect(truth).to_have_value("ژ")
    expect(page.locator(".reading footer b")).to_have_text(["100% wrong"] * len(COMPARED))
