"""The desk in Chromium, by keyboard, mouse and touch.

Its pages are made by hand, and this process answers its messages in Streamlit's place.
`test_page.py` has the whole screen.
"""

import json
import re
from copy import copy
from dataclasses import replace

import pytest
import streamlit as st
from playwright.sync_api import expect

from recognizer.export.notices import Notice
from recognizer.page.document import Cell, Picture, Table, map_lines
from recognizer.web.screens.page import answers
from recognizer.web.screens.page.answers import answer
from recognizer.web.screens.page.downloads import write_download
from recognizer.web.screens.page.tabs import Tab
from recognizer.web.server import workers
from tests.page.forms import FORM, SIDE, box_at, line_at, paragraph
from tests.web.desks import CLOSABLE, form_desk, form_proof, written
from tests.web.harness import Visitor

HOST = """<!doctype html><meta name="viewport" content="width=device-width">
<style>* { box-sizing: border-box }</style><main data-testid="stMainBlockContainer"></main>
<script type="module">
  import draw from "/assets/desk/main.js";
  const parentElement = document.querySelector("main");
  async function setStateValue(_, message) {
    const data = await ask(message);
    if (data) draw({ data: JSON.parse(data), parentElement, setStateValue });
  }
  setStateValue("message", {});
</script>"""
NO_PLAIN_TEXT = """{
  const { get, set } = Object.getOwnPropertyDescriptor(HTMLElement.prototype, "contentEditable");
  Object.defineProperty(HTMLElement.prototype, "contentEditable", { get, set(value) {
    if (value === "plaintext-only") throw new DOMException("as in Firefox 135", "SyntaxError");
    set.call(this, value);
  } });
}"""


class Proofreader(Visitor):
    def sit_down(self, desk):
        self.tab, self.done = Tab(desk), 0
        self.page.expose_function("ask", self.answer)
        self.page.route("**/host", lambda route: route.fulfill(body=HOST, content_type="text/html"))
        self.page.goto(f"{self.url}/host")
        self.chosen = self.page.locator(".word.chosen")
        expect(self.chosen).to_be_visible()
        return self

    def answer(self, message):
        data = answer(self.tab, message, self.done)
        self.done = data["done"]
        return json.dumps(data)

    def lines(self):
        """Of the text file, once the server has heard everything."""
        expect(self.page.locator(".desk")).to_have_attribute("aria-busy", "false")
        return written(self.tab.desk).decode().splitlines()

    def restart(self, desk):
        self.tab, self.done = Tab(desk), 0
        self.page.evaluate("sessionStorage.clear()")
        self.page.reload()

    def another_tab(self, desk):
        other = copy(self)
        other.page = self.context.new_page()
        other.page.on("pageerror", lambda error: self.faults.append(str(error)))
        return other.sit_down(desk)

    def stored_pages(self):
        """Once the writes that have been asked for are done."""
        return self.page.evaluate("import('/assets/desk/keeping.js').then(m => m.storedEntries())")

    def retype(self, old, new):
        self.word(old).click()
        self.keys("Control+a")
        self.page.keyboard.insert_text(new)

    def keys(self, *names):
        for name in names:
            self.page.keyboard.press(name)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def word(self, text):
        return self.page.locator(".word").get_by_text(text, exact=True)

    def point(self, x, y):
        """Where a pixel of the page is on the screen."""
        sheet = self.page.locator(".sheet").bounding_box()
        scale = sheet["width"] / SIDE
        return {"x": sheet["x"] + x * scale, "y": sheet["y"] + y * scale}

    def drag(self, *corners):
        (self._touch if self.phone else self._drag)([self.point(*each) for each in corners])


@pytest.fixture
def sit(browser, app, monkeypatch):
    monkeypatch.setattr(st, "session_state", {"language": "en"})
    readers = []

    def sit_down(pages=1, desk=None, old_firefox=False, **options):
        readers.append(Proofreader(browser, app.url, **options))
        if old_firefox:
            readers[-1].page.add_init_script(NO_PLAIN_TEXT)
        return readers[-1].sit_down(desk or form_desk(pages))

    yield sit_down
    for reader in readers:
        reader.context.close()
        assert reader.faults == []


def middle(column, row):
    left, top, right, bottom = box_at(column, row)
    return (left + right) / 2, (top + bottom) / 2


def test_two_pages_are_proofread_by_keyboard_alone(sit):
    reader = sit(pages=2)
    page, chosen = reader.page, reader.chosen
    expect(chosen).to_have_text("تعداد")  # the first word with three letters in one stroke

    reader.keys("Tab")
    expect(chosen).to_have_text("سرو")
    enlarged, printed = page.locator(".glass polygon"), page.locator(".marks .chosen")
    assert enlarged.get_attribute("points") == printed.get_attribute("points")
    assert enlarged.bounding_box()["height"] > 1.5 * printed.bounding_box()["height"]
    reader.keys("F2")
    expect(chosen).to_have_text("سرد")
    reader.keys("Control+z")
    expect(chosen).to_have_class(re.compile("doubtful"))
    reader.keys("Control+Shift+z", "Tab")
    page.keyboard.type("و تازه")  # a skipped place
    reader.keys("Home", "ArrowRight", "Home", "Backspace")  # back a word, and join it to the last
    expect(chosen).to_have_text("گرم")
    reader.keys("Tab", "Enter")  # "بوذ" is right
    page.keyboard.type("۹۰")  # skipped, in a table
    reader.keys("ArrowUp")
    expect(chosen).to_have_text("۵۰۰")
    assert reader.lines()[1:6] == [
        "آب سرد است و نان",
        "گرم و تازه بوذ",
        "کالا\tتعداد\tبها",
        "دفتر\t\t۵۰۰",
        "مداد\t۲\t۹۰",
    ]
    expect(page.locator(".status")).to_have_text("Nothing doubtful")

    reader.keys("Tab")
    expect(chosen).to_have_text("سرو")
    assert reader.tab.desk.number == 2
    reader.keys("Control+z")  # goes back to where the change was
    expect(chosen).to_have_class(re.compile("skipped"))
    assert (reader.lines()[5], reader.tab.desk.number) == ("مداد\t۲", 1)

    # What the server has not yet heard is still there after a reload.
    page.evaluate("window.ask = () => null")
    page.keyboard.type("<b>")
    expect(chosen).to_have_text("<b>")
    assert "<b>" not in written(reader.tab.desk).decode()
    page.reload()
    expect(chosen).to_have_text("<b>")
    assert reader.lines()[5] == "مداد\t۲\t<b>"
    reader.keys("Escape")
    expect(page.locator(".download summary")).to_be_focused()


def test_a_mouse_finds_words_on_both_sides_edits_cells_and_drags_boxes(sit):
    reader = sit()
    page, chosen = reader.page, reader.chosen
    picture, text = page.locator(".picture").bounding_box(), page.locator(".proof").bounding_box()
    assert picture["y"] == text["y"] and text["height"] > 0.8 * page.viewport_size["height"]
    expect(page.locator(".blocks > h2")).to_have_text("OCR در مدرسه")

    page.mouse.click(**reader.point(*middle(4, 1)))
    expect(chosen).to_have_text("نان")
    expect(chosen).to_be_focused()
    page.locator("tr").nth(1).locator("td").nth(1).click(position={"x": 8, "y": 8})
    page.keyboard.insert_text("۳\tتا")
    reader.keys("Home", "Backspace")  # joins nothing across a cell's edge
    assert reader.lines()[4] == "دفتر\t۳ تا\t۵۰۰"

    for _ in range(4):
        reader.button("Zoom in").click()
    assert page.locator(".sheet").bounding_box()["width"] > 3 * picture["width"]
    expect(page.locator(".marks polygon").nth(7)).not_to_be_in_viewport()
    reader.word("نان").click()
    expect(page.locator(".marks polygon").nth(7)).to_be_in_viewport()
    reader.button("Fit the width").click()

    whole = reader.lines()
    reader.drag((100, 320), (500, 400), (950, 520))
    reader.button("Read only this").click()
    expect(reader.word("نان")).to_be_hidden()
    assert reader.lines() == whole[3:]
    reader.button("Undo").click()
    expect(reader.word("نان")).to_be_visible()
    reader.drag((100, 320), (500, 400), (950, 520))
    reader.button("Leave this out").click()
    assert reader.lines() == whole[:3]
    page.locator(".download summary").click()
    expect(page.locator("[data-format=xlsx]:disabled")).to_contain_text("No table")
    reader.keys("Escape")
    reader.button("Remove the box").click()
    assert reader.lines() == whole


def test_a_finger_does_it_all_on_a_phone(sit):
    reader = sit(phone=True)
    page, chosen = reader.page, reader.chosen
    line = page.locator(".cell", has=reader.word("نان"))
    strip, word = line.locator(".strip").bounding_box(), reader.word("نان").bounding_box()
    assert 0 <= word["y"] - strip["y"] - strip["height"] < word["height"]
    line.locator(".strip").tap(position={"x": 10, "y": 10})
    expect(chosen).to_have_text("نان")

    reader.word("سرو").tap()
    expect(chosen).to_have_text("سرو")
    expect(chosen).not_to_be_focused()  # or the keyboard would cover the page
    page.locator("button.other").tap()
    reader.button("Next doubtful").tap()
    chosen.tap()
    page.keyboard.insert_text("و")
    assert reader.lines()[1:3] == ["آب سرد است و نان", "گر م و بوذ"]

    reader.button("Whole page").tap()
    page.touchscreen.tap(**reader.point(*middle(0, 4)))
    expect(chosen).to_have_text("کالا")
    reader.button("Drag a box").tap()
    reader.drag((400, 60), (700, 100), (950, 150))
    reader.button("Leave this out").tap()
    expect(reader.word("OCR")).to_be_hidden()
    assert reader.lines()[0] == "آب سرد است و نان"

    width = page.locator(".sheet").bounding_box()["width"]
    device, centre = reader.context.new_cdp_session(page), reader.point(500, 600)
    for kind, apart in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90)):
        fingers = [centre | {"x": centre["x"] + side * apart} for side in (-1, 1)]
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function(f"document.querySelector('.sheet').offsetWidth > {2 * width}")


def written_blocks(reader):
    """Each block's kind and text in the JSON file, once the server has heard everything."""
    reader.lines()
    (page, *_) = json.loads(written(reader.tab.desk, "json"))["pages"]
    return [(block["kind"], block["text"]) for block in page["blocks"]]


def test_words_are_selected_copied_and_typed_over_in_persian_letters(sit):
    reader = sit(old_firefox=True)
    page, selected = reader.page, reader.page.locator(".word.selected")
    reader.word("است").hover()
    page.mouse.down()
    reader.word("گر").hover()
    page.mouse.up()
    expect(selected).to_have_text(["است", "و", "نان", "گر"])
    reader.context.grant_permissions(["clipboard-read"])
    reader.keys("Shift+ArrowRight", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "است و نان"
    page.keyboard.type("يك")
    reader.keys("ArrowRight")
    page.keyboard.type("ي")  # in the middle of the word, where the caret must stay
    page.keyboard.type("خ")
    reader.keys("Control+b")
    expect(reader.chosen).to_have_js_property("innerHTML", "ییخک")
    assert reader.lines()[1] == "آب سرو ییخک"
    reader.keys("Control+z")
    assert reader.lines()[1] == "آب سرو است و نان"

    reader.word("در").click()
    reader.word("سرو").click(modifiers=["Shift"])
    reader.keys("Delete")
    assert reader.lines()[:2] == ["OCR", "است و نان"]
    reader.keys("Control+a", "Control+a")
    expect(selected).to_have_count(21)


def test_a_phrase_is_found_and_replaced_on_every_page_and_that_is_undone_at_once(sit, monkeypatch):
    monkeypatch.setattr(answers, "MOST_MATCHES", 3)
    reader = sit(pages=2)
    page, count, whole = reader.page, reader.page.locator(".count"), reader.lines()
    reader.keys("Control+f")
    page.keyboard.type("گر م")
    expect(count).to_have_text("1 of 2")
    expect(page.locator(".word.found")).to_have_text(["گر", "م"])
    reader.keys("Enter")
    expect(count).to_have_text("2 of 2")
    expect(page.get_by_label("Page number")).to_have_value("2")
    page.get_by_label("Replace with").fill("گرم")
    reader.button("Replace").click()
    expect(count).to_have_text("1 of 1")
    assert [line for line in reader.lines() if "بوذ" in line] == ["گر م بوذ", "گرم بوذ"]

    page.get_by_label("Find", exact=True).fill("۰")
    page.get_by_label("Replace with").fill("ك۰")
    reader.button("Replace all").click()
    expect(count).to_have_text("4 replaced")
    assert reader.lines().count("دفتر\t\t۵ک۰ک۰") == 2
    reader.keys("Control+z")  # the caret is still in the find bar
    expect(count).to_have_text("3 or more")
    assert reader.lines().count("دفتر\t\t۵۰۰") == 2
    reader.keys("Escape")
    expect(reader.chosen).to_be_focused()
    reader.keys("Control+z")
    assert reader.lines() == whole


def test_the_structure_is_mended_and_pictures_stand_in_their_place(sit):
    formula = Picture("formula", (500, 280, 900, 330))
    reader = sit(desk=form_desk(page=replace(FORM, body=(*FORM.body[:2], formula, FORM.body[2]))))
    page, before = reader.page, written_blocks(reader)
    expect(page.locator(".blocks > :nth-child(3) .cut-out > svg")).to_have_attribute(
        "viewBox", re.compile(r"^500 280 400 (50|49\.9)")
    )

    def choose(name):
        page.locator(".structure summary").click()
        reader.button(name).click()

    reader.word("نان").click()
    reader.keys("Home", "Control+Enter")
    expect(page.locator(".blocks > .paragraph")).to_have_count(2)
    page.keyboard.type("ب")  # the caret has stayed at the word's start
    choose("List, level 1")
    assert written_blocks(reader)[1:3] == [
        ("paragraph", "آب سرو است و"),
        ("list_item", "بنان گر م بوذ"),
    ]
    reader.keys("Home", "Backspace")
    assert written_blocks(reader)[1] == ("paragraph", "آب سرو است و بنان گر م بوذ")
    reader.word("OCR").click()
    choose("Running head")
    reader.word("کالا").click()
    choose("Picture")
    expect(page.locator(".figure .cut-out")).to_be_visible()
    assert [kind for kind, _ in written_blocks(reader)] == ["running_head", "paragraph"]
    choose("Table")
    expect(page.locator("tr")).to_have_count(3)
    reader.drag((100, 600), (300, 700), (400, 800))
    reader.button("This is a picture").click()
    expect(page.locator(".cut-out")).to_have_count(2)
    reader.keys(*["Control+z"] * 8)
    assert written_blocks(reader) == before

    reader.word("گر").click()
    reader.keys("Home", "Backspace")  # over the end of a printed line
    assert written_blocks(reader)[1] == ("paragraph", "آب سرو است و نانگر م بوذ")
    reader.keys("Space", "Control+Enter")
    assert [text for _, text in written_blocks(reader)[1:3]] == ["آب سرو است و نان", "گر م بوذ"]
    reader.keys("Control+z")
    assert written_blocks(reader)[1] == ("paragraph", "آب سرو است و نان گر م بوذ")


def test_a_finger_takes_a_guess_selects_words_and_puts_photographs_in_order(sit):
    def handwritten(line):
        words = (
            replace(w, alternatives=("سرد", "سرو", "مرد")) if w.text == "سرو" else w
            for w in line.words
        )
        return replace(line, words=tuple(words))

    form = replace(FORM, body=map_lines(FORM.body, handwritten))
    reader = sit(desk=form_desk(2, page=form), phone=True)
    page = reader.page
    reader.word("سرو").tap()
    expect(page.locator(".other bdi")).to_have_text(["سرد", "مرد"])
    page.locator(".other").last.tap()
    expect(reader.chosen).to_have_text("مرد")
    reader.button("Select several words").tap()
    reader.word("است").tap()
    page.locator(".structure summary").tap()
    reader.button("Heading 2").tap()
    assert written_blocks(reader)[2] == ("heading", "مرد است")

    page.locator(".files summary").tap()
    reader.button("Move down").first.tap()
    expect(page.locator(".files li bdi")).to_have_text(["form2.png", "form1.png"])
    expect(page.get_by_label("Page number")).to_have_value("2")
    assert reader.lines()[1] == "آب سرو است و نان"
    reader.button("Undo").tap()  # the history has followed the page
    assert "آب مرد است و نان" in reader.lines()[2:]
    reader.button("Redo").tap()
    page.locator(".files summary").tap()
    reader.button("Take out of the document").first.tap()
    expect(page.locator(".files li")).to_have_count(1)
    assert written_blocks(reader)[2] == ("heading", "مرد است")

    reader.word("مرد").tap()
    for guess in ("سرو", "سرد", "مرد"):
        reader.keys("F2")
        expect(reader.chosen).to_have_text(guess)


def test_a_picture_in_a_cell_stands_between_its_paragraphs(sit):
    content = (paragraph(line_at(0, "بالا")), Picture("formula", box_at(0, 1)), *FORM.body[:1])
    reader = sit(desk=form_desk(page=replace(FORM, body=(Table((Cell(0, 0, content),)),))))
    parts = (reader.word("بالا"), reader.page.locator("td .cut-out"), reader.word("OCR"))
    above, picture, below = (part.bounding_box()["y"] for part in parts)
    assert above < picture < below


def test_what_a_writer_has_to_say_is_shown_until_it_is_closed(sit):
    desk = form_desk(4)
    desk.notices = (Notice("text_replaced", "<b>.pdf", (1, 2, 4)),)
    reader = sit(desk=desk)
    notice = reader.page.locator(".notices p:visible")
    expect(notice).to_contain_text(re.compile(r"<b>\.pdf: .* Ours is now searched.* 1–2, 4\."))
    reader.button("Close this message").click()
    expect(notice).to_have_count(0)


def test_after_read_all_tab_goes_to_the_first_doubtful_word(sit, monkeypatch):
    monkeypatch.setattr(workers, "_enqueue", lambda job: job.future.set_result(form_proof()))
    desk = form_desk(3, read=2)
    desk.number = 2
    reader = sit(desk=desk)
    reader.button("Read all").click()
    expect(reader.page.locator(".chips .unread")).to_have_count(0)
    reader.keys("Tab")
    expect(reader.chosen).to_have_text("سرو")
    expect(reader.chosen).to_be_focused()
    assert desk.number == 1


def test_corrections_are_offered_back_after_a_restart_with_a_newer_model_until_forgotten(sit):
    reader = sit(pages=2)
    page, offer = reader.page, reader.page.locator(".offer")

    restart, stored_pages = reader.restart, reader.stored_pages
    reader.keys("Tab", "F2", "PageDown")
    expect(page.locator(".word.corrected")).to_have_count(0)
    corrected = reader.lines()
    page.evaluate("window.ask = () => null")  # the server goes away
    reader.word("نان").click()
    reader.keys("Control+a")
    page.keyboard.type("پنیر")
    expect(page.locator(".desk")).not_to_have_class(re.compile("unsaved"))
    assert sorted(len(each["corrections"]["typed"]) for each in stored_pages()) == [1, 1]

    newer = replace(FORM, body=(paragraph(line_at(0, "دیگر")),), skipped=())
    restart(form_desk(2, page=newer))
    expect(offer).to_contain_text("Pages: 2")
    reader.button("Bring them back").click()
    expect(reader.word("پنیر")).to_be_visible()
    assert reader.lines() == [*corrected[:8], "آب سرو است و پنیر", *corrected[9:]]
    page.reload()
    expect(reader.word("پنیر")).to_be_visible()
    expect(offer).to_be_hidden()

    restart(form_desk(1, page=newer))
    expect(offer).to_contain_text("Pages: 1")
    reader.button("Forget them").click()
    expect(reader.word("دیگر")).to_be_visible()
    restart(None)
    expect(page.locator(".stored")).to_contain_text("form2.png")
    expect(page.locator(".stored")).not_to_contain_text("form1.png")
    reader.button("Forget all corrections").click()
    expect(page.locator(".stored")).to_be_hidden()
    assert stored_pages() == []


def test_two_tabs_and_a_lost_connection_cost_no_correction_and_forgetting_is_for_good(sit):
    first = sit(pages=2)
    first.context.add_init_script(CLOSABLE)
    second, page = first.another_tab(form_desk(2)), first.page
    first.retype("نان", "پنیر")
    first.retype("سرو", "زرد")
    first.lines()
    second.page.evaluate("closeConnections()")
    second.retype("بوذ", "بود")
    second.retype("سرو", "سرد")
    second.lines()
    assert len(second.stored_pages()) == 2
    second.page.close()

    # While the store cannot be read, an edit must not take the place of what is in it.
    page.evaluate("localStorage.isBroken = 'yes'")
    first.restart(form_desk(2))
    expect(page.get_by_text("This browser cannot keep your")).to_be_visible()
    page.evaluate("delete localStorage.isBroken")
    first.retype("مدرسه", "کلاس")
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator(".offer")).to_contain_text("replace none")
    first.button("Bring them back").click()
    expect(page.locator(".conflicts")).to_contain_text(re.compile("سرد.*زرد"))
    assert first.lines()[:3] == ["OCR در کلاس", "آب سرد است و پنیر", "گر م بود"]
    first.button("Use the second").click()
    expect(page.locator(".conflicts")).to_be_hidden()
    assert first.lines()[1] == "آب زرد است و پنیر"
    (entry,) = first.stored_pages()

    saved_later = form_desk(2)  # it has all that the browser has, so nothing is offered
    saved_later.correct(
        (1, "auto"), typed=first.tab.desk.proofs[1, "auto"].corrections.typed | {1: "از"}
    )
    first.restart(saved_later)
    first.retype("کلاس", "خانه")
    first.lines()
    assert [each["time"] > entry["time"] for each in first.stored_pages()] == [True]

    page.locator(".files summary").click()
    first.button("Forget all corrections").click()
    first.button("Move down").first.click()
    expect(page.get_by_label("Page number")).to_have_value("2")
    assert first.stored_pages() == []


def test_a_download_offers_to_read_the_other_pages_first_and_shows_its_progress(sit, monkeypatch):
    def start(job):
        if job.call.func is write_download:
            job.reports.append((1, 3))
        else:
            job.future.set_result(form_proof())

    monkeypatch.setattr(workers, "_enqueue", start)
    reader = sit(desk=(desk := form_desk(3, read=1)))
    reader.page.locator(".download summary").click()
    reader.page.locator("[data-format=txt]").click()
    expect(reader.page.locator(".unread-offer")).to_contain_text("not read yet: 2 of 3")
    assert desk.writing is None
    reader.button("Read them first").click()
    expect(reader.page.locator(".status")).to_have_text("Writing page 2 of 3")
    assert [page.number for page in desk.writing.call.args[2]] == [1, 2, 3]
