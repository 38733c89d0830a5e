"""Try the portable zip under Wine, as a school would use it. Wine is not Windows, but close.

    python tools/windows/try_in_wine.py [--zip FILE.zip] [command interrupt launchers app tests]

It needs Wine, Chromium and the dev extra. The zip is unpacked into a folder with spaces and
Persian letters, on a fresh Wine that has no Python, and listens only on this computer.
"""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import time
import traceback
import zipfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
import pytest
from build_zip import DEFAULT_ZIP, PROJECT, install_for_windows
from PIL import Image

sys.path.insert(0, str(PROJECT))
from recognizer.export import WRITERS
from recognizer.training.letters.samples import draw_neatly
from tests.pages import PRICES, STORY, saved, saved_pages, stacked, story_page, table_page
from tests.web import harness

FOLDER = "فلش مدرسهٔ ما (1)"
WORD = STORY[0].split()[0]
NO_SCREEN = "Failed to create DXGI factory.\n"  # says onnxruntime, if Wine has no display
TEST_TOOLS = ("pytest", "hypothesis", "playwright", "psutil", "python-bidi")
# One for each screen, and a class's round. They run in our Chromium, against the zip's server.
BROWSER_TESTS = {
    "test_letter": "follows_each_stroke",
    "test_word": "a_finger_writes",
    "test_page": "reach_the_downloads",
    "test_compare": "test_compare_screen",
    "test_lessons": "every_lesson_opens",
    "test_teach": "collect_train_download",
    "test_class": "sees_its_model_learn",
}


def start(top: Path, *arguments: str) -> subprocess.Popen:
    """Start harfkhan.exe. Python under Wine needs pipes for all its three streams."""
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = ["wine", top / "harfkhan.exe", *arguments]
    return subprocess.Popen(command, start_new_session=True, encoding="utf-8", **streams)


def harfkhan(top: Path, *arguments: str, status: int = 0) -> str:
    with start(top, *arguments) as process:
        said = "".join(process.communicate(timeout=harness.PATIENCE))
    assert process.returncode == status and "Traceback" not in said, said
    return said


def text_in(path: Path) -> str:
    if path.suffix == ".pdf":
        return pypdfium2.PdfDocument(path)[0].get_textpage().get_text_range()
    if not zipfile.is_zipfile(path):
        return path.read_text("utf-8")
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(name).decode(errors="ignore") for name in archive.namelist())


def try_command(top: Path) -> None:
    """Letters, a wildcard, every format, two jobs, saved work and a bad file."""
    Image.fromarray(draw_neatly("ش")).save("حرف & 100%.png")
    assert "\tش\t" in harfkhan(top, "letter", "حرف & 100%.png")
    Path("برگ ۱.png").write_bytes(saved(stacked(story_page(), table_page(PRICES))))
    Path("برگ ۲.pdf").write_bytes(saved(story_page(), "PDF", resolution=200))
    assert harfkhan(top, "page", "برگ*", "--jobs", "2").count(STORY[0]) == 2
    for kind in WRITERS:
        harfkhan(top, "page", "برگ ۱.png", "برگ ۲.pdf", "--join", "همه", "--format", kind)
        assert (PRICES[0][0] if kind == "xlsx" else WORD) in text_in(Path(f"همه.{kind}")), kind
    assert STORY[0] in harfkhan(top, "page", "همه.harfkhan")
    assert "نیست.png: no such file" in harfkhan(top, "page", "نیست.png", status=1)
    harfkhan(top, "worksheet", "-o", "برگه.pdf")
    assert len(pypdfium2.PdfDocument("برگه.pdf")) > 0


def try_interrupt(top: Path) -> None:
    """Ctrl-C ends a long job quietly; it keeps the finished file, and leaves no draft."""
    Path("first.png").write_bytes(saved(story_page()))
    Path("long.tif").write_bytes(saved_pages([story_page()] * 300, "TIFF"))
    for jobs in ("1", "2"):
        with start(top, "page", "first.png", "long.tif", "-o", jobs, "--jobs", jobs) as process:
            while not Path(jobs, "first.txt").exists() and process.poll() is None:
                time.sleep(0.1)
            os.killpg(process.pid, signal.SIGINT)  # which Wine passes on as Ctrl-C
            _, said = process.communicate(timeout=30)
        assert (process.returncode, said.replace(NO_SCREEN, "")) == (130, ""), said
        assert [path.name for path in Path(jobs).iterdir()] == ["first.txt"]


def try_launchers(top: Path) -> None:
    """Each file to double-click starts the app and asks for a browser; Ctrl-C stops the app."""
    browser, opened = (Path(os.environ["WINEPREFIX"], name) for name in ("browser", "opened"))
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')  # it only notes the address
    browser.chmod(0o755)
    key = r"HKCU\Software\Wine\WineBrowser"
    subprocess.run(["wine", "reg", "add", key, "/f", "/v", "Browsers", "/d", browser], check=True)
    # The class's launcher would let in the whole network; a later --host overrules that.
    launchers = {"Start Harfkhan.cmd": [], "Start a class.cmd": ["--host", "127.0.0.1"]}
    for name, options in launchers.items():
        opened.unlink(missing_ok=True)
        command = ["wine", "cmd", "/c", "call", windows_path(top / name), "--port", "0", *options]
        with harness.running_app(piped(command)) as app:
            deadline = time.monotonic() + 60
            while not opened.exists() and time.monotonic() < deadline:
                time.sleep(0.1)
            assert app.url in opened.read_text()
            assert ("/class/teacher/" in app.log) == bool(options), app.log
            os.killpg(app.process.pid, signal.SIGINT)
            app.process.wait(60)
            assert "Traceback" not in app.log, app.log


def try_app(top: Path) -> None:
    """Some of our browser tests, with the zip's Python in the place of ours."""
    usual = harness.app_command

    def app_command(command: tuple[str, ...] = harness.HARFKHAN) -> list[object]:
        return piped(["wine", top / "python" / "python.exe", *usual(command)[1:]])

    harness.app_command = app_command
    files = [str(PROJECT / "tests" / "web" / f"{name}.py") for name in BROWSER_TESTS]
    chosen = " or ".join(BROWSER_TESTS.values())
    assert pytest.main(["-q", "-p", "no:cacheprovider", *files, "-k", chosen]) == 0


def try_tests(top: Path, *chosen: str) -> None:
    """The tests that need no browser, run by the zip's Python on the zip's Harfkhan."""
    install_for_windows(tools := Path("tools").absolute(), *TEST_TOOLS)
    (top / "python" / "test-tools.pth").write_text(windows_path(tools), "utf-8")
    for folder in ("tests", "training_data", "docs"):
        shutil.copytree(PROJECT / folder, folder, dirs_exist_ok=True)
    options = ["-q", "-ra", "--import-mode=importlib", "-o", "pythonpath=."]
    command = ["wine", top / "python" / "python.exe", "-X", "utf8", "-m", "pytest", *options]
    subprocess.run(piped([*command, *(chosen or ["tests"])]), check=True)


STEPS = {
    "command": try_command,
    "interrupt": try_interrupt,
    "launchers": try_launchers,
    "app": try_app,
    "tests": try_tests,
}


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def piped(command: list[object]) -> list[object]:
    """The command with pipes for its streams, in a group of processes of its own."""
    return ["setsid", "bash", "-c", 'exec "$@" < <(:) > >(trap "" INT; cat) 2>&1', "-", *command]


@contextmanager
def fresh_wine(folder: Path) -> Iterator[None]:
    # Wine's own C runtime lacks functions that NumPy needs, so the zip's is used.
    overrides = "ucrtbase=n,b;mscoree=;mshtml=;winemenubuilder.exe="
    os.environ.update(WINEPREFIX=str(folder), WINEDEBUG="-all", WINEDLLOVERRIDES=overrides)
    os.environ["LC_ALL"] = "C.UTF-8"  # or Wine cannot spell Persian names
    folder.mkdir(exist_ok=True)
    try:
        subprocess.run(["wineserver", "--persistent"], check=True)  # or each program boots Wine
        subprocess.run(["wine", "winecfg", "-v", "win10"], check=True)
        yield
    finally:
        subprocess.run(["wineserver", "--kill"], check=False)  # only this folder's programs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--zip", type=Path, default=DEFAULT_ZIP, metavar="FILE.zip")
    parser.add_argument("steps", nargs="*", default=list(STEPS), help=", ".join(STEPS))
    parser.add_argument("--tests", nargs="+", default=[], metavar="PATH", help="only these tests")
    options, failed = parser.parse_args(), []
    if unknown := set(options.steps) - STEPS.keys():
        parser.error(f"no such step: {', '.join(unknown)}")
    with TemporaryDirectory() as scratch, fresh_wine(Path(scratch, "wine")):
        shutil.unpack_archive(options.zip, stick := Path(scratch, FOLDER))
        (work := stick / "کار من").mkdir()
        for name in options.steps:
            try:
                with chdir(work):
                    STEPS[name](stick / "Harfkhan", *(options.tests if name == "tests" else ()))
            except Exception:
                traceback.print_exc()
                failed.append(name)
            print(f"{'FAILED' if name in failed else 'ok'}  {name}", flush=True)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
