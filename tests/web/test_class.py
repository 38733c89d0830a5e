"""A whole lesson: a teacher at the projector, and two pupils with phones."""

import re
import shutil
import sys

from playwright.sync_api import expect

from recognizer.teaching.rounds import Curve
from recognizer.teaching.rounds_file import StoredRounds, rounds_to_bytes
from recognizer.teaching.sample_sets import load_samples, make_sample
from recognizer.training.letters.samples import draw_neatly
from recognizer.web.parts import strokes
from recognizer.web.parts.language import all_strings
from recognizer.web.server.classroom import open_classroom
from tests.letters import STORED
from tests.web.harness import app_command, example, running_app, visits

PROJECTOR = {"width": 1366, "height": 768}
# The app takes its loopback address for one that phones can reach, and so shows its QR codes.
WITH_A_NETWORK = (
    "from recognizer.cli import main; from recognizer.web.server import addresses;"
    "addresses.class_urls = lambda host, port: [addresses.own_url(host, port)];"
    "import segno; make = segno.make_qr;"
    "segno.make_qr = lambda url: print('QR', url, flush=True) or make(url); main()"
)


def send(pupil, name, label, scale):
    expect(pupil.part("prompt").locator("bdi")).to_have_text(label)
    pupil.draw(strokes.moved(example(name), scale, 0))
    pupil.press(pupil.part("send").locator("button"))
    expect(pupil.part("prompt")).to_contain_text("Sent")


def go_to(teacher, step):
    """Leave a step of the board, once it is seen to fit the window."""
    main = teacher.page.get_by_test_id("stMain")
    assert not teacher.overflows()
    assert teacher.phone or main.evaluate("main => main.scrollHeight <= main.clientHeight")
    teacher.press(teacher.part("board-bar").get_by_role("radio").nth(step - 1))


def test_a_class_sees_its_model_learn(browser, tmp_path):
    command = app_command([sys.executable, "-c", WITH_A_NETWORK])
    command += ["--host", "127.0.0.1", "--class-folder", tmp_path]
    with running_app(command) as app, visits(browser, app) as visit:
        teacher = visit(app.teacher_path + "?lang=en")
        teacher.page.set_viewport_size(PROJECTOR)
        status = teacher.page.locator(".pupils-model")
        assert teacher.page.url == app.url + "/board?lang=en"
        sara, nima = visit("/board?lang=en", phone=True), visit("/?lang=en", phone=True, dark=True)
        expect(sara.page.get_by_text("for the teacher only")).to_be_visible()
        expect(sara.part("board")).to_have_count(0)
        for path in ("/class/teacher/guess", "/class/phone/guess", "/class/drawings/0.png"):
            assert sara.context.request.get(app.url + path).status == 403
        expect(nima.part("sending")).to_be_hidden()
        expect(nima.part("prompt")).to_contain_text("Reading: Harfkhan")

        sara.press("Teach")
        for letter in "حه":
            teacher.press(teacher.part("step-task").get_by_role("button", name=letter, exact=True))
        teacher.press("Hand out a model that knows nothing")
        expect(sara.part("class-strip")).to_contain_text(re.compile("ح ه.*Untrained"))
        sara.press("Go to Letter")
        expect(nima.part("prompt")).to_contain_text("Reading: The class's model: Untrained")
        expect(status).to_contain_text("Untrained · it has reached 2 of 2")
        go_to(teacher, 2)
        for pupil, scale in ((sara, 1), (nima, 0.9)):
            expect(pupil.part("sending").get_by_role("radio")).to_have_text(["ح", "ه"])
            send(pupil, "eyn", "ح", scale)  # this class has its own way to write ح
        send(sara, "he", "ه", 1)
        wall = teacher.part("wall")
        expect(wall.locator("img")).to_have_count(3)
        # The untrained model's mistakes would hide the bad drawings.
        expect(teacher.part("wall-tools").get_by_role("radio", name="Harfkhan")).to_be_checked()
        expect(wall.locator(".wrong b")).to_have_text(["ع", "ع"])
        expect(sara.part("sending")).to_contain_text("78 of 80 left")
        assert not sara.overflows()

        teacher.press(wall.locator("button").first)
        teacher.press("Remove all 2 from this pupil")
        expect(wall.locator("img")).to_have_count(1)
        teacher.press("Undo the removal")
        teacher.press("Close")
        go_to(teacher, 1)
        teacher.press("Hold drawings until I approve them")
        send(nima, "he", "ه", 0.9)

        teacher.press(teacher.part("phone").locator("button:visible"))
        expect(teacher.page.get_by_text("cover it first")).to_be_visible()
        assert "/class/phone/" not in app.log
        teacher.press("The class cannot see: show the code")
        expect(teacher.part("phone-code").locator("img")).to_be_visible()
        scanned = re.search(r"QR \S+(/class/phone/\S+)", app.log)[1]
        phone = visit(scanned, phone=True)
        expect(teacher.part("phone-code")).to_have_count(0)
        assert sara.context.request.get(app.url + scanned).status == 403
        teacher.press(teacher.part("phone").locator("button:visible"))
        go_to(teacher, 2)
        go_to(phone, 2)
        phone.press(phone.part("show-held").locator("button:visible"))
        expect(phone.part("wall").locator("img")).to_have_count(1)
        expect(wall.locator("img")).to_have_count(3)
        phone.press("Approve all of these")
        expect(wall.locator("img")).to_have_count(4)
        phone.page.close()

        go_to(teacher, 3)
        points = teacher.part("curve").locator(".point b")
        reruns = nima.asked
        teacher.press("Learn one of each")
        expect(points).to_have_text([re.compile("%"), "100%"])
        expect(teacher.part("curve")).to_contain_text("Harfkhan's own: 50%")
        expect(nima.part("toast")).to_contain_text("One of each")
        expect(nima.page.get_by_role("radio", name="The class's model")).to_be_checked()
        nima.press("ع")
        expect(nima.part("answer").locator(".glyph")).to_have_text("ح")
        expect(nima.part("send").locator("button")).to_be_disabled()
        expect(status).to_contain_text("One of each (2 drawings) · it has reached 2 of 2")

        assert nima.asked == reruns  # a new model must not cost 150 screens a rerun each
        sara.page.route("**/class/news", lambda route: route.abort())  # her phone falls asleep
        teacher.press("Bad data: swap labels")
        expect(points).to_have_text([re.compile("%"), "100%", "0%"])
        expect(nima.part("answer").locator(".glyph")).to_have_text("ه")
        expect(status).to_contain_text("Wrong labels (2 drawings) · it has reached 1 of")
        go_to(teacher, 4)
        expect(teacher.part("mistakes")).to_contain_text("was read as")
        go_to(teacher, 5)
        pool = load_samples(teacher.download("save-pool")[1]).samples
        assert pool.counts() == {"ح": 2, "ه": 2} and not nima.overflows()
        app.process.kill()

    assert set(load_samples(tmp_path / "pool").samples.samples) == set(pool.samples)


def persian(key):
    return all_strings()[key]["fa"]


def class_in_mid_lesson(folder):
    """A class with a model handed out. Pupils a1 and c3 are learners, and b2 is the tester."""
    shutil.unpack_archive(STORED / "class-folder-2.zip", folder)
    room = open_classroom(folder)
    room.set_task(["د", "س"], holds_back=False)
    for label in room.task:
        room.take(make_sample(label, draw_neatly(label, 5)), "c3", label)
    curve = Curve(room.runner.curve.rounds, learners=("a1", "c3"), testers=("b2",))
    (folder / "rounds.zip").write_bytes(rounds_to_bytes(StoredRounds(curve)))
    return room


def test_a_lesson_survives_a_double_tap_a_restart_and_the_loss_of_its_test_pupil(browser, tmp_path):
    testers_drawing = class_in_mid_lesson(tmp_path).samples_by_pupil()["b2"].samples[0]
    command = [*app_command(), "--host", "127.0.0.1", "--class-folder", tmp_path]
    with running_app(command) as app, visits(browser, app) as visit:
        teacher, pupil = visit(app.teacher_path), visit("/?lang=en", phone=True)
        wall, prompt, send = teacher.part("wall"), pupil.part("prompt"), pupil.part("send")
        go_to(teacher, 2)
        teacher.press(wall.locator(f"[value='{testers_drawing.id}']"))
        teacher.press(teacher.part("drawing-remove_all").locator("button"))
        expect(wall.locator("img")).to_have_count(4)
        go_to(teacher, 3)
        expect(teacher.part("round-story")).to_contain_text(persian("rounds.tester_gone"))
        teacher.press(teacher.part("round-one").locator("button"))
        expect(teacher.part("round-story")).to_contain_text(persian("rounds.new_roles"))
        expect(teacher.part("curve").locator(".point b").first).to_contain_text("٪")

        pupil.draw(strokes.moved(example("he"), 0.9, 0))
        with pupil.rerun():
            send.locator("button").evaluate("button => { button.click(); button.click(); }")
        expect(prompt).to_contain_text("Sent. Now write س")
        expect(pupil.part("sending")).to_contain_text("79 of 80 left")
        body, dot = strokes.moved(example("khe"), 0.9, 0)
        pupil.draw([body])
        go_to(teacher, 2)

        app.process.kill()
        expect(pupil.page.locator("#server-away")).to_be_visible()
        open_classroom(tmp_path).hand_out(None)
        with running_app([*command, "--port", app.url.rpartition(":")[2]]) as restarted:
            # Nobody touches either screen.
            expect(prompt).to_contain_text("Reading: Harfkhan")
            expect(teacher.page.locator(".pupils-model")).to_contain_text("مدلی به کلاس داده نشده")
            pupil.draw([dot])
            expect(pupil.part("answer").locator(".glyph")).to_have_text("خ")
            pupil.press(send.locator("button"))
            expect(wall.locator("img[alt=س]")).to_have_count(3)

            teacher.press(teacher.part("undo-removal").locator("button"))
            expect(wall.locator("img")).to_have_count(8)
            assert len(list(tmp_path.glob("removed/*/*.png"))) == 1  # from long ago
            go_to(teacher, 3)
            expect(teacher.part("curve").locator(".point b")).to_contain_text(["٪", "٪"])
            go_to(teacher, 5)
            teacher.page.get_by_role("button", name=persian("board.keep.erase")).click()
            teacher.press(teacher.part("erase").locator("button"))
            go_to(teacher, 3)
            teacher.press(teacher.part("round-all").locator("button"))
            refusal = teacher.part("round-story").get_by_role("alert")
            expect(refusal).to_have_text(persian("errors.cause.two_pupils"))
            assert "Traceback" not in restarted.log
    assert [path.name for path in tmp_path.rglob("*.*")] == ["class.json"]
