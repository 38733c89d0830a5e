"""The desk in Chromium, by keyboard, mouse and touch.

Its pages are made by hand, and this process answers its messages in Streamlit's place.
`test_page.py` has the whole screen.
"""

import json
import re

import pytest
import streamlit as st
from playwright.sync_api import expect

from recognizer.web.screens.page.answers import answer
from recognizer.web.screens.page.seats import Seat
from tests.page.forms import SIDE, box_at
from tests.web.desks import form_desk, written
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


class Proofreader(Visitor):
    def sit_down(self, desk):
        self.seat, self.done = Seat(desk), 0
        self.page.expose_function("ask", self.answer)
        self.page.route("**/host", lambda route: route.fulfill(body=HOST, content_type="text/html"))
        self.page.goto(f"{self.url}/host")
        self.chosen = self.page.locator(".word.chosen")
        expect(self.chosen).to_be_visible()
        return self

    def answer(self, message):
        data = answer(self.seat, message, self.done)
        self.done = data["done"]
        return json.dumps(data)

    def lines(self):
        """Of the text file, once the server has heard everything."""
        expect(self.page.locator(".desk")).to_have_attribute("aria-busy", "false")
        return written(self.seat.desk).decode().splitlines()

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

    def sit_down(pages=1, **options):
        readers.append(Proofreader(browser, app.url, **options))
        return readers[-1].sit_down(form_desk(pages))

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
    assert reader.seat.desk.number == 2
    reader.keys("Control+z")  # goes back to where the change was
    expect(chosen).to_have_class(re.compile("skipped"))
    assert (reader.lines()[5], reader.seat.desk.number) == ("مداد\t۲", 1)

    # What the server has not yet heard is still there after a reload.
    page.evaluate("window.ask = () => null")
    page.keyboard.type("<b>")
    expect(chosen).to_have_text("<b>")
    assert "<b>" not in written(reader.seat.desk).decode()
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
