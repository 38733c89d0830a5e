"""The time from lifting the pen to seeing the answer, in a real browser.

    python -m benchmarks.browser_latency [--rounds N]

Chromium draws the app's examples with the mouse. The page itself times each stroke, from the
mouse-up event to the first frame after the answer has changed.
"""

import argparse

import numpy as np

from recognizer.web.parts import strokes
from tests.web.harness import Visitor, running_app, running_browser

STOPWATCH = """() => {
    window.waits = [];
    let liftedAt = null;
    document.addEventListener("pointerup", (event) => {
        liftedAt = event.target.tagName == "CANVAS" ? event.timeStamp : null;
    }, true);
    new MutationObserver(() => {
        const start = liftedAt;
        liftedAt = null;
        if (start) requestAnimationFrame(() => waits.push(performance.now() - start));
    }).observe(document.querySelector(".st-key-answer"), {childList: true, subtree: true});
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=2, help="times through all the examples")
    rounds = parser.parse_args().rounds
    with running_app() as app, running_browser() as browser:
        visitor = Visitor(browser, app.url).open("/?lang=en")
        visitor.page.evaluate(STOPWATCH)
        drawings = [drawing for _, drawing in strokes.examples().values()] * rounds
        for drawing in drawings:
            visitor.draw(drawing)
            visitor.press("Clear")
        waits = np.array(visitor.page.evaluate("waits"))
    median, most = np.percentile(waits, [50, 95])
    print(f"{sum(map(len, drawings))} strokes, of which {len(waits)} changed the answer")
    print(
        f"pen-up to answer: median {median:.0f} ms, 95% {most:.0f} ms, worst {waits.max():.0f} ms"
    )


if __name__ == "__main__":
    main()
