"""The lesson plan, played in Chromium by a teacher and pupils with phones. It prints the curve.

    python -m benchmarks.lesson FOLDER [--pupils 7] [--each 3] [--screenshots FOLDER]

FOLDER has a folder of pictures for each letter. A pupil takes the next `--each` pictures of each of
the plan's six letters, traces their skeletons on the pad, and sends them. The class folder, and so
every model that is trained, is thrown away.
"""

import argparse
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import expect
from recognizer.web.screens.board.task import READY_TASKS

from recognizer.imaging.load import load_grey
from recognizer.letter.pipeline import analyse
from recognizer.teaching.rounds import KINDS
from recognizer.web.parts import strokes
from recognizer.web.parts.language import all_strings
from tests.web.harness import Visitor, app_command, running_app, running_browser, visits

PROJECTOR = {"width": 1366, "height": 768}
LETTER_SIZE = 260  # on the pad, in its pixels
NEIGHBOURS = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)]


def trace(picture: Path) -> list[list[list[float]]]:
    """A stroke along each piece of the letter's skeleton. From a tip, the pen goes back."""
    stages = analyse(load_grey(picture))
    if stages is None:
        sys.exit(f"{picture}: blank")
    ink = np.argwhere(stages.thinned.skeleton)
    unvisited, walks = set(map(tuple, ink.tolist())), []
    while unvisited:
        way_back = [min(unvisited)]
        unvisited.remove(way_back[0])
        walk, useful = [way_back[0]], 1
        while way_back:
            y, x = way_back[-1]
            if ahead := [(y + v, x + u) for v, u in NEIGHBOURS if (y + v, x + u) in unvisited]:
                unvisited.remove(ahead[0])
                way_back.append(ahead[0])
                useful = len(walk) + 1
            else:
                way_back.pop()
            walk += way_back[-1:]
        walks.append(np.array(walk[:useful]))
    middle, scale = (ink.min(0) + ink.max(0)) / 2, LETTER_SIZE / max(np.ptp(ink, axis=0).max(), 1)
    centre = np.array([strokes.WIDTH, strokes.HEIGHT]) / 2
    return [((walk - middle)[:, ::-1] * scale + centre).tolist() for walk in walks]


def write(pupil: Visitor, picture: Path, label: str) -> None:
    expect(pupil.part("prompt").locator("bdi")).to_have_text(label)
    pupil.draw(trace(picture))
    pupil.press(pupil.part("send").locator("button"))
    expect(pupil.part("prompt")).to_contain_text("Sent")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pupils", type=int, default=7)
    parser.add_argument("--each", type=int, default=3)
    parser.add_argument("--screenshots", type=Path)
    options, scrolling = parser.parse_args(), []
    pictures = {label: sorted((options.folder / label).iterdir()) for label in READY_TASKS["six"]}

    def leave_for(step: str) -> None:
        teacher.settle()
        name = teacher.part("board-bar").get_by_role("radio", checked=True).inner_text()
        if teacher.page.get_by_test_id("stMain").evaluate("m => m.scrollHeight > m.clientHeight"):
            scrolling.append(name)
        if options.screenshots:
            teacher.page.screenshot(path=options.screenshots / f"{name}.png")
        teacher.press(step)

    def wait_for_model(kind: str) -> None:
        name = all_strings()[f"rounds.kind.{kind}"]["en"]
        for pupil in pupils:
            expect(pupil.part("prompt")).to_contain_text(name)
        reached = f"reached {len(pupils)} of {len(pupils)}"
        expect(teacher.page.locator(".pupils-model")).to_contain_text(
            re.compile(f"{name}.*{reached}")
        )

    with (
        TemporaryDirectory() as folder,
        running_app([*app_command(), "--class-folder", folder]) as app,
        running_browser() as browser,
        visits(browser, app) as visit,
    ):
        teacher = visit(app.teacher_path + "?lang=en")
        teacher.page.set_viewport_size(PROJECTOR)
        pupils = [visit("/?lang=en", phone=True) for _ in range(options.pupils)]
        teacher.press("Six close letters")
        teacher.press("Hand out a model that knows nothing")
        wait_for_model("untrained")
        leave_for("2. Drawings")
        for number, pupil in enumerate(pupils):
            for index in range(number * options.each, (number + 1) * options.each):
                for label, own in pictures.items():
                    write(pupil, own[index], label)
        tally = teacher.part("wall-tools").locator(".tally")
        expect(tally).to_contain_text(f"Drawings: {len(pupils) * options.each * len(pictures)}")
        expect(tally).not_to_contain_text("not read")
        print("the shipped model, on the wall:", tally.inner_text())
        leave_for("3. Learning")
        for kind in KINDS[1:]:
            teacher.press(teacher.part(f"round-{kind}").locator("button"))
            wait_for_model(kind)
            if kind == "one_pupil":
                rest = (len(pupils) - 1) * options.each * len(pictures)
                expect(teacher.part("round-story")).to_contain_text(f"the {rest} drawings of all")
            print(*teacher.page.locator(".story :is(h2, p)").all_inner_texts(), sep="\n    ")
        curve = teacher.part("curve")
        print("the curve:", *curve.locator(".legend span").all_inner_texts(), sep="\n    ")
        for column in curve.locator("button").all_inner_texts():
            print("   ", ", ".join(column.splitlines()))
        leave_for("4. Mistakes")
        leave_for("5. Keep")
        leave_for("1. Task")
    print("steps that scroll on the projector:", ", ".join(scrolling) or "none")
    return 1 if scrolling else 0


if __name__ == "__main__":
    sys.exit(main())
