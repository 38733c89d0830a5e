import io

from PIL import Image
from playwright.sync_api import expect

from recognizer.lines.typeset import typeset_line
from recognizer.training.letters.samples import draw_neatly
from tests.letters import saved
from tests.web.harness import example, png_of


def test_the_answer_follows_each_stroke_and_undo_and_clear(visit):
    visitor = visit()
    answer, (body, dot) = visitor.part("answer"), example("khe")
    assert visitor.page.locator("html").get_attribute("dir") == "rtl"
    visitor.draw([body])
    expect(answer.locator(".glyph")).to_have_text("ح")
    visitor.draw([dot])
    expect(answer.locator(".glyph")).to_have_text("خ")
    assert answer.inner_text().startswith("خ")
    expect(visitor.part("stages").locator("img")).to_have_count(10)
    expect(visitor.part("stages").locator(".scores")).to_have_count(2)
    expect(visitor.part("stages").locator(".vote b")).to_have_text(["خ", "خ", "خ"])

    visitor.press("English")
    expect(visitor.part("stages")).to_contain_text("one dot above")
    expect(visitor.page.locator("html")).to_have_attribute("dir", "ltr")
    assert "lang=en" in visitor.page.url
    name, sheet = visitor.download("sheet")
    assert (name, Image.open(io.BytesIO(sheet)).size) == ("harfkhan-stages.png", (2560, 1440))

    visitor.press("Undo")
    expect(answer.locator(".glyph")).to_have_text("ح")
    visitor.press("Clear")
    expect(answer).to_contain_text("The answer appears here")
    visitor.press("Undo")
    expect(answer.locator(".glyph")).to_have_text("ح")


def test_a_finger_draws_on_a_phone_and_the_drawing_outlives_the_screen(visit):
    visitor = visit("/?lang=en", phone=True, dark=True)
    *start, last_dot = example("pe")
    visitor.draw(start)
    visitor.press("Teach")
    visitor.press("Letter")
    visitor.draw([last_dot])
    expect(visitor.part("answer").locator(".glyph")).to_have_text("پ")
    assert not visitor.overflows()


def test_a_digit_a_joined_form_and_a_word_each_find_their_reader(visit):
    visitor = visit("/?draw=digit&lang=en", phone=True)
    answer = visitor.part("answer")
    visitor.upload("digit-file", ("seven.png", saved(draw_neatly("۷"))))
    expect(answer).to_contain_text("۷seven")
    visitor.press(visitor.part("draw-en").get_by_role("radio", name="Letter"))
    visitor.upload("letter-file", ("three.png", saved(draw_neatly("۳"))))
    visitor.press(answer.get_by_role("button", name="read it as a digit"))
    expect(answer).to_contain_text("۳three")
    visitor.press(visitor.part("draw-en").get_by_role("radio", name="Letter"))
    visitor.upload("letter-file", ("eyn.png", saved(draw_neatly("ـعـ"))))
    expect(answer).to_contain_text("medial ـعـ")
    visitor.upload("letter-file", ("word.png", saved(typeset_line("سلام").grey)))
    visitor.press("Read it as a word")
    expect(answer.locator(".text")).to_have_text("سلام")
    assert "draw=word" in visitor.page.url and not visitor.overflows()


def test_examples_and_uploads_take_turns_and_a_bad_file_is_explained(visit):
    visitor = visit("/?lang=en")
    answer = visitor.part("answer")
    visitor.press("?")
    expect(answer).to_contain_text("Not sure")
    visitor.upload("sources", ("شین.jpg", png_of(example("shin"))))
    expect(answer.locator(".glyph")).to_have_text("ش")
    visitor.press("گ")
    expect(answer.locator(".glyph")).to_have_text("گ")

    name = "<b>notes **x**.png"
    visitor.upload("sources", (name, b"just some words"))
    alert = visitor.page.get_by_role("alert")
    expect(alert).to_contain_text(f"{name}: damaged, or not a picture")
    expect(answer.locator(".glyph")).to_have_text("گ")
    visitor.press("فارسی")
    expect(alert).to_contain_text("تصویر نیست")
