import json
import weakref

import psutil
import pypdfium2
from playwright.sync_api import expect

from recognizer import read_page
from recognizer.training.typeset import typeset_page
from recognizer.web import workers
from recognizer.web.budget import delete_uploads
from recognizer.web.page.desk import Desk, read_one_page
from recognizer.web.page.samples import recipes, sample_page
from tests.pages import STORY, saved, saved_pages

PAGES = [typeset_page([line], size=36) for line in STORY[:2]]


def shown_text(visitor):
    return visitor.page.locator(".page-text")


def test_a_sample_is_read_and_any_word_opens_on_a_phone(visit):
    visitor = visit("/page?lang=en", phone=True)
    visitor.press("Clean print")
    expect(shown_text(visitor)).to_contain_text("رایانه چگونه")
    visitor.settle()
    visitor.press("Cuts")
    visitor.press(visitor.page.locator('.targets [title="نخست"]'))
    expect(visitor.page.locator(".picked-word bdi")).to_have_text("نخست")
    for title in ("Upper contour", "First cuts", "Final cuts", "From scores to text"):
        expect(visitor.part("word-stages")).to_contain_text(title)
    assert not visitor.overflows()


def test_corrections_reach_every_download_and_outlive_a_bad_upload(visit):
    visitor = visit("/page?lang=en")
    visitor.upload("page-file", ("<i>نامه.pdf", saved_pages(PAGES, "PDF", resolution=200)))
    expect(shown_text(visitor)).to_have_text(STORY[0])
    visitor.settle()

    mended = STORY[0].replace("مزرعه", "<b>باغ</b>")
    visitor.page.get_by_role("tab", name="Edit").click()
    with visitor.rerun():
        visitor.part("page-edit").locator("textarea").fill(mended)
        visitor.page.keyboard.press("Control+Enter")
    expect(shown_text(visitor)).to_have_text(mended)
    visitor.press("Read all pages")
    expect(visitor.part("page-result")).to_contain_text("2 of 2")
    visitor.settle()

    name, text = visitor.download("page-download-txt")
    assert (name, text.decode()) == ("_i_نامه.txt", f"{mended}\n\f{STORY[1]}\n")
    assert (
        json.loads(visitor.download("page-download-json")[1])["pages"][0]["lines"][0]["text"]
        == mended
    )
    assert "&lt;b&gt;باغ" in visitor.download("page-download-hocr")[1].decode()
    pdf = pypdfium2.PdfDocument(visitor.download("page-download-pdf")[1])
    assert "باغ" in pdf[0].get_textpage().get_text_range()

    visitor.context.grant_permissions(["clipboard-read"])
    visitor.page.locator("button.copy").click()
    assert visitor.page.evaluate("navigator.clipboard.readText()") == mended

    visitor.upload("page-file", ("broken.png", b"not a picture"))
    expect(visitor.page.get_by_role("alert")).to_contain_text(
        "broken.png: damaged, or not a picture"
    )
    expect(shown_text(visitor)).to_have_text(mended)

    # The word that was typed over is one click away.
    visitor.page.get_by_role("tab", name="Text").click()
    visitor.press(shown_text(visitor).get_by_text("<b>باغ</b>"))
    visitor.press(visitor.part("use-alternative").locator("button:visible"))
    expect(shown_text(visitor)).to_have_text(STORY[0])

    with visitor.rerun():
        visitor.part("page-number").locator("input").fill("2")
        visitor.page.keyboard.press("Enter")
    expect(shown_text(visitor)).to_have_text(STORY[1])


def test_a_page_whose_worker_dies_is_read_on_another_try(visit, app):
    visitor = visit("/page?lang=en")
    alert = visitor.page.get_by_role("alert")
    visitor.upload("page-file", ("one.png", saved(PAGES[0])))
    expect(shown_text(visitor)).to_have_text(STORY[0])
    children = psutil.Process(app.process.pid).children()
    processes = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
    for process in processes:
        process.suspend()  # so that the next reading cannot finish before they die
    visitor.press(visitor.part("page-methods-en").get_by_role("radio").last)
    expect(visitor.part("page-progress")).to_contain_text("Working")
    for process in processes:
        process.kill()
    expect(alert).to_contain_text("one.png: the work stopped halfway")
    visitor.press("Try again")
    expect(shown_text(visitor)).to_be_visible()
    expect(alert).to_have_count(0)


def test_picking_and_mending_words_does_not_read_the_page_again(monkeypatch):
    started = []

    class FinishedJob:
        done = True

        def __init__(self, function, *arguments):
            started.append(arguments[2:4])
            self.result = lambda: read_one_page(*arguments[:4], None)

    monkeypatch.setattr(workers, "start", FinishedJob)
    desk = Desk("a.png", saved(PAGES[0]), 1)
    for _ in range(2):
        desk.keep_reading("network")
    [reading] = desk.finished("network")
    reading.picked = 0
    reading.replace_picked("دهقان")
    desk.keep_reading("network")
    assert started == [(1, "network")]
    assert desk.export("network", "txt").decode() == STORY[0].replace("کشاورز", "دهقان") + "\n"


def test_only_the_page_on_show_stays_in_memory_and_no_correction_is_lost():
    data = saved_pages(PAGES, "TIFF")
    readings = {(n, "network"): read_one_page(data, "a", n, "network", None) for n in (1, 2)}
    desk = Desk("a", data, 2, readings=readings)
    readings[1, "network"].edit("دهقان")
    first = weakref.ref(readings[1, "network"])
    desk.number = 2
    desk.keep_reading("network")
    assert first() is None
    assert desk.export("network", "txt").decode() == f"دهقان\n\f{STORY[1]}\n"
    desk.number = 1
    desk.keep_reading("network")
    assert (desk.readings[1, "network"].text, desk.job) == ("دهقان", None)
    delete_uploads()


def test_the_samples_show_both_sure_and_doubtful_reading():
    assert read_page(sample_page("photo")).text == recipes()["photo"]["text"].strip()
    assert any(word.doubtful and word.alternative for word in read_page(sample_page("worn")).words)
