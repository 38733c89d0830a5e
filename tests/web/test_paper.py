import re

import numpy as np
import pypdfium2
from playwright.sync_api import expect

from recognizer.sheets.worksheet import draw_pages
from tests.letters import saved
from tests.ruled_sheets import CROSSED_OUT, EMPTY, filled_worksheet, photograph, ruled_sheet


def test_worksheets_and_another_sheet_become_samples(visit):
    rng = np.random.default_rng(0)
    changes = {(0, 1): "م", (1, 2): EMPTY, (2, 3): CROSSED_OUT}
    filled = filled_worksheet(draw_pages("بسقکلنی")[0], rng, changes)
    ours = photograph(filled, rng, turns=1)
    other = photograph(ruled_sheet(["سسس", "ممم", "ععع"], rng), rng)

    teacher = visit("/teach?lang=en")
    teacher.press("On paper")
    teacher.press("All digits")
    name, pdf = teacher.download("save-worksheet")
    assert (name, len(pypdfium2.PdfDocument(pdf))) == ("harfkhan-worksheet.pdf", 1)
    blank = np.full((300, 300), 255, np.uint8)
    files = {"ours.png": ours, "other.png": other, "wall.png": blank}
    teacher.upload("sheets", *((name, saved(grey)) for name, grey in files.items()))
    expect(teacher.page.get_by_role("alert")).to_contain_text("wall.png: no grid was found")

    sheet = teacher.part("open-sheet")
    expect(sheet.locator("button")).to_have_count(48)
    expect(sheet.locator("[value='0-1']")).to_have_class("wrong")
    expect(sheet.locator("[value='2-3']")).to_have_class("left-out")
    teacher.press(sheet.locator("[value='0-1']"))
    expect(teacher.part("answer").locator(".glyph")).to_have_text("م")
    expect(teacher.part("stages")).to_contain_text("Skeleton")
    assert not teacher.overflows()
    teacher.press("Leave it out")
    teacher.press("Add 46 samples from the worksheets")
    expect(teacher.part("gallery")).to_contain_text("Samples: 46")
    teacher.press("Close this sheet")

    expect(sheet.locator("b")).to_have_text(list("سسسمممععع"))
    teacher.press(sheet.locator("[value='2-0']"))
    teacher.press(teacher.part("sheet-side").get_by_role("radio", name="ح", exact=True))
    teacher.press("The whole row is \u2068ح\u2069")
    teacher.page.set_viewport_size({"width": 375, "height": 740})
    assert not teacher.overflows()
    teacher.press("The labels are right: add 9 samples")
    expect(teacher.part("gallery").locator(".tally")).to_contain_text("ح3")


def test_rounds_learn_from_worksheets_and_reread_the_test_sheet(visit):
    rng = np.random.default_rng(1)
    [page] = draw_pages("دسم")
    unused = [row for row, label in enumerate(page.labels) if row != page.labels.index(label)]
    empty = {(row, cell): EMPTY for row in unused for cell in range(1, 8)}  # three rows will do
    files = [(f"{n}.png", saved(np.asarray(filled_worksheet(page, rng, empty)))) for n in range(2)]
    teacher = visit("/teach?lang=en")
    teacher.press("On paper")
    teacher.upload(
        "sheets", ("blank.png", saved(np.asarray(page.picture.reduce(2)))), *files, files[1]
    )
    expect(teacher.part("sheets")).to_contain_text("blank.png: there is nothing drawn")
    expect(teacher.part("sheets")).to_contain_text("is open already")
    expect(teacher.page.get_by_text("pupils now: 2")).to_be_visible()
    points, sheet = teacher.part("curve").locator(".point b"), teacher.part("open-sheet")
    teacher.press(sheet.locator("[value='0-1']"))
    teacher.press("Leave it out")
    expect(teacher.part("add-sheets")).to_contain_text("Add 41 samples")

    teacher.press("Bad data: swap labels")
    expect(points).to_have_text([re.compile(r"\d%")])
    expect(teacher.page.get_by_role("switch", name="Keep this sheet for the test")).to_be_checked()
    expect(sheet.locator("[value='0-1'] b")).to_have_text("س")
    teacher.press("Learn from the class")
    expect(points).to_have_text([re.compile(r"\d%")] * 2)
    expect(sheet.locator("[value='0-1'] b")).to_have_text("د")
    curve = points.all_text_contents()

    teacher.press("Add 20 samples from the worksheets")
    expect(teacher.part("add-sheets").locator("button")).to_be_disabled()  # the test sheet is left
    expect(teacher.page.get_by_role("radio", name="0.png")).to_be_visible()  # and both are open
    teacher.wait_until_kept()
    teacher.open("/teach?lang=en")
    teacher.press("On paper")
    expect(points).to_have_text(curve)
    teacher.upload("sheets", files[0])
    expect(sheet.locator("[value='0-1']")).to_have_class("left-out")
    expect(teacher.part("add-sheets")).to_contain_text("Add 0 samples")

    teacher.press("Close this sheet")
    expect(teacher.page.get_by_text("pupils now: 1")).to_be_visible()
    teacher.press("Learn from the class")
    expect(teacher.part("round-story")).to_contain_text("needs two pupils")
