import io
import zipfile
from base64 import b64encode

from playwright.sync_api import expect

from recognizer.letter.model_file import load_model, model_to_bytes, shipped_model
from recognizer.teaching.sample_sets import SampleSet, load_samples, make_sample
from recognizer.web.parts import strokes
from tests.letters import STORED
from tests.web.desks import CLOSABLE
from tests.web.harness import example, png_of

COUNT_KEPT = """async () => {
    const done = (asked) => new Promise((give) => (asked.onsuccess = () => give(asked.result)));
    const database = await done(indexedDB.open("harfkhan"));
    const count = (name) => done(database.transaction(name).objectStore(name).count());
    return [await count("samples"), await count("model")];
}"""
KEEP_AS_VERSION_1 = """([samples, model]) => new Promise((done) => {
    const request = indexedDB.open("harfkhan", 1);
    request.onupgradeneeded = () => {
        const store = request.result.createObjectStore("samples");
        samples.forEach((pair, number) => store.put(pair, `id${number}`));
        request.result.createObjectStore("model").put(model, "own");
    };
    request.onsuccess = () => done(request.result.close());
})"""


def zip_of(label, name):
    return SampleSet().add(make_sample(label, strokes.render(example(name)))).to_zip()


def test_collect_train_download_and_load_by_touch(visit):
    pupil = visit("/teach?lang=en", phone=True)
    pupil.press(pupil.part("add-sample").locator("button"))
    expect(pupil.page.get_by_role("alert")).to_contain_text("nothing drawn")
    pupil.press(pupil.part("starter").locator("button"))
    pupil.press(pupil.part("alphabet-teach-en").get_by_role("radio", name="ه", exact=True))
    pupil.draw(example("he"))
    pupil.press(pupil.part("add-sample").locator("button"))
    pupil.upload("pictures", ("mine.png", png_of(((*example("he")[0], (200, 90)),))))
    expect(pupil.part("gallery")).to_contain_text("Samples: 27")

    pupil.press("16")
    pupil.press("Start training")
    expect(pupil.part("results").locator(".accuracy b")).to_contain_text(["%", "%"])
    pupil.press("Exam on all letters")
    mistake = pupil.page.locator(".matrix button[aria-pressed=false]").first
    label, _ = mistake.get_attribute("value")
    pupil.press(mistake)
    expect(pupil.part("mistakes")).to_contain_text(f"{label}\u2069 was read as")
    expect(pupil.part("mistakes").locator("img").first).to_be_visible()
    assert not pupil.overflows()

    pupil.wait_until_kept()
    reruns = pupil.asked
    _, samples = pupil.download("save-samples")
    _, model = pupil.download("save-model")
    assert pupil.asked == reruns  # a rerun could cancel the file before it is made
    assert load_samples(samples).samples.counts()["ه"] == 3
    assert len(load_model(model).pixel_network.hidden_biases) == 16

    pupil.open("/teach?lang=en")  # a new session
    expect(pupil.part("gallery")).to_contain_text("Samples: 27")
    expect(pupil.part("save-model").locator("button")).to_be_enabled()
    assert pupil.download("save-model")[1] == model
    pupil.page.get_by_role("button", name="Forget them").tap()
    pupil.press("Yes, forget them")
    expect(pupil.part("gallery")).to_contain_text("You have no samples yet")
    pupil.wait_until_kept()
    assert pupil.page.evaluate(COUNT_KEPT) == [0, 0]

    teacher = visit("/teach?lang=en", phone=True)
    expect(teacher.part("gallery")).to_contain_text("You have no samples yet")
    expect(teacher.part("save-model").locator("button")).to_be_disabled()
    teacher.upload("load", ("a.zip", samples), ("b.zip", zip_of("ق", "qaf")), ("a.npz", model))
    expect(teacher.part("gallery")).to_contain_text("Samples: 28")
    teacher.press("Use it on the Letter screen")
    expect(teacher.page.get_by_role("radio", name="My model")).to_be_checked()
    teacher.press("ه")
    expect(teacher.part("answer").locator(".glyph")).to_have_text("ه")


def test_a_correction_adapts_a_copy_and_bad_files_change_nothing(visit):
    pupil = visit("/?lang=en")
    pupil.press("ع")
    pupil.press("Wrong, it was…")
    pupil.press(pupil.page.get_by_role("dialog").get_by_role("radio", name="ح", exact=True))
    expect(pupil.page.get_by_role("dialog")).to_have_count(0)
    pupil.press("Teach")
    expect(pupil.part("tiles").locator(".sample")).to_have_text(["ح"])

    foreign = io.BytesIO()
    with zipfile.ZipFile(foreign, "w") as archive:
        archive.writestr("essay.txt", "no letters here")
    cut_zip, cut_model = zip_of("ق", "qaf")[:200], model_to_bytes(shipped_model())[:500]
    pupil.upload("load", ("a.zip", cut_zip), ("b.zip", foreign.getvalue()), ("c.npz", cut_model))
    refusals = ["a.zip: damaged", "b.zip: no samples here", "c.npz: damaged"]
    expect(pupil.part("load").get_by_role("alert")).to_contain_text(refusals)
    pupil.press(pupil.part("tiles").locator("button"))
    expect(pupil.part("gallery")).to_contain_text("You have no samples yet")
    pupil.press("Undo the delete")
    expect(pupil.part("gallery")).to_contain_text("Samples: 1")

    pupil.press("Adapt Harfkhan's model")
    pupil.press("Start training")
    pupil.press("Use it on the Letter screen")
    expect(pupil.part("answer").locator(".glyph")).to_have_text("ح")
    pupil.press(pupil.page.get_by_role("radio", name="Harfkhan"))
    expect(pupil.part("answer").locator(".glyph")).to_have_text("ع")


def test_what_version_1_kept_comes_back_even_beside_a_damaged_record(visit):
    pupil = visit("/lessons")
    pupil.page.goto(pupil.url + "/assets/icon.svg")
    pupil.page.evaluate("new Promise(go => indexedDB.deleteDatabase('harfkhan').onsuccess = go)")
    png, model = png_of(example("qaf")), (STORED / "model-format-1.npz").read_bytes()
    samples = [["ق", b64encode(png).decode()], ["ب", "AAAA"]]
    pupil.page.evaluate(KEEP_AS_VERSION_1, [samples, b64encode(model).decode()])
    pupil.page.add_init_script(CLOSABLE)
    pupil.open("/teach?lang=en")
    expect(pupil.part("tiles").locator(".sample")).to_have_text(["ق"])
    expect(pupil.page.get_by_role("alert")).to_contain_text("kept in this browser: damaged")
    expect(pupil.part("use-model")).to_be_visible()
    pupil.page.evaluate("closeConnections()")
    pupil.upload("load", ("b.zip", zip_of("ه", "he")))
    expect(pupil.part("gallery")).to_contain_text("Samples: 2")
    pupil.wait_until_kept()
    assert pupil.page.evaluate(COUNT_KEPT) == [3, 1]


def test_a_browser_that_keeps_nothing_is_warned_of_unsaved_work(visit):
    pupil = visit("/?lang=en")
    pupil.page.add_init_script("indexedDB.open = () => { throw new Error('switched off') }")
    pupil.open("/teach?lang=en")
    expect(pupil.part("panel-files")).to_contain_text("You have no unsaved work")
    pupil.draw(example("he"))
    pupil.press(pupil.part("add-sample").locator("button"))
    expect(pupil.part("header")).to_contain_text("Not saved")
    pupil.download("save-samples")
    expect(pupil.part("panel-files")).to_contain_text("You have no unsaved work")
