import io
import json
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import pytest

from recognizer import __version__
from recognizer.cli import main
from recognizer.cli.parts import batch, jobs
from recognizer.cli.parts.inputs import Input, name_outputs
from recognizer.cli.parts.messages import Report
from recognizer.export.source_page import SourcePage
from recognizer.lines.typeset import typeset_page
from recognizer.page.results import Line, Page, Word
from tests.pages import STORY, saved, saved_pages

PAGES = [typeset_page([line], size=30) for line in STORY]
HARFKHAN = [sys.executable, "-m", "recognizer", "page", "--method", "network"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    monkeypatch.chdir(tmp_path)
    Path("یک.png").write_bytes(saved(PAGES[0]))
    Path("book.tif").write_bytes(saved_pages(PAGES, "TIFF"))


@pytest.fixture
def run(capfd):
    def run(*arguments):
        status = main(["page", "--method", "network", *arguments])
        return status, *capfd.readouterr()

    return run


def text_of(*numbers):
    return "\f".join(STORY[number - 1] + "\n" for number in numbers)


def test_pages_of_several_files_are_parted_by_form_feeds(run):
    assert run("یک.png", "book.tif") == (0, text_of(1, 1, 2, 3, 4), "")


@pytest.mark.parametrize(
    ("wanted", "numbers"), [("2-3", [2, 3]), ("3-", [3, 4]), ("4,1", [1, 4]), ("۴-۹", [4])]
)
def test_page_ranges(run, wanted, numbers):
    _, out, _ = run("book.tif", "--pages", wanted, "--format", "json")
    assert [page["number"] for page in json.loads(out)["pages"]] == numbers


@pytest.mark.parametrize(
    "wrong", [["--pages", "5-2"], ["--pages", "0"], ["--jobs", "0"], ["--format", "doc"]]
)
def test_a_wrong_call_exits_with_2(run, wrong):
    with pytest.raises(SystemExit, match="2"):
        run("book.tif", *wrong)


def test_each_bad_file_gets_one_line_and_the_rest_are_read(run):
    bad = {
        "empty.png": b"",
        "cut.png": saved(PAGES[0])[:900],
        "note.jpg": b"hello",
        "cut.pdf": b"%PDF-1.4\n1",
    }
    for name, data in bad.items():
        Path(name).write_bytes(data)
    Path("nothing").mkdir()
    names = [*bad, "gone.png", "nothing"]
    status, _, err = run(*names, "یک.png", "-o", "out")
    assert status == 1
    assert sorted(line.split(": ")[1] for line in err.splitlines()) == sorted(names)
    assert [path.name for path in Path("out").iterdir()] == ["یک.txt"]


@pytest.mark.parametrize(
    ("module", "stage"),
    [(batch, "open_document"), (jobs, "read_scan"), (batch, "write_atomically")],
)
def test_whatever_one_file_raises_the_next_is_read(run, monkeypatch, module, stage):
    sound = getattr(module, stage)

    def faulty(*arguments, **options):
        if "book." in str(arguments):
            raise ZeroDivisionError
        return sound(*arguments, **options)

    monkeypatch.setattr(module, stage, faulty)
    status, _, err = run("book.tif", "یک.png", "--pages", "1-2", "-o", "out")
    assert status == 1 and err.startswith("harfkhan: book.tif") and "ZeroDivisionError" in err
    assert Path("out/یک.txt").read_text(encoding="utf-8") == text_of(1)


def test_a_result_that_is_open_elsewhere_stays_and_the_next_is_written(run, monkeypatch):
    replace = Path.replace

    def replace_as_windows_does(draft, target):
        if target.name == "book.txt":
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", replace_as_windows_does)
    Path("book.txt").write_text("old")
    status, _, err = run("book.tif", "یک.png", "--pages", "1", "-o", ".")
    assert status == 1 and "book.txt: cannot be written" in err and "another program" in err
    assert Path("book.txt").read_text() == "old"
    assert Path("یک.txt").read_text(encoding="utf-8") == text_of(1)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_names_that_the_system_refuses_do_not_end_the_batch(run):
    Path("loop.png").symlink_to("loop.png")
    status, _, err = run("x" * 300, "loop.png", "a**b", "یک.png", "-o", "out")
    assert (status, len(err.splitlines())) == (1, 3)
    assert Path("out/یک.txt").exists()


def read_or_die(task):
    """Runs in a worker. Page 3 always ends it, and page 2 the first time only."""
    first_time = Path(f"seen-{task.number}")
    if task.number == 3 or (task.number == 2 and not first_time.exists()):
        first_time.touch()
        os._exit(1)
    word = Word(str(task.number), (0, 0, 9, 9), 1)
    return jobs.Outcome(SourcePage(Page(9, 9, [Line((word,), word.box)]), ""), None)


def test_a_page_that_kills_its_worker_gets_a_second_turn_and_costs_no_other(run, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])  # where a worker finds this module
    monkeypatch.setattr(jobs, "run_task", read_or_die)
    others = set(multiprocessing.active_children())
    status, out, err = run("book.tif", "--jobs", "2")
    assert (status, out) == (1, "1\n\f2\n\f\f4\n")
    assert err.startswith("harfkhan: book.tif, page 3: the work stopped halfway")
    assert set(multiprocessing.active_children()) <= others


def test_a_damaged_page_keeps_its_place(run):
    data = Path("book.tif").read_bytes()
    Path("book.tif").write_bytes(data[: -PAGES[3].size // 2])
    status, out, err = run("book.tif")
    assert (status, out) == (1, text_of(1, 2, 3) + "\f")
    assert err.startswith("harfkhan: book.tif, page 4: damaged")


def test_a_folder_is_read_in_natural_order_without_hidden_or_foreign_files(run):
    Path("scans").mkdir()
    for name, page in (("p10.PNG", 2), ("p2.png", 1), ("._p1.png", 3), ("notes.txt", 3)):
        Path("scans", name).write_bytes(saved(PAGES[page - 1]))
    assert run("scans") == (0, text_of(1, 2), "")


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(saved(PAGES[1], "PDF", resolution=200)))
    )
    assert run("-", "-o", "out")[0] == 0
    assert Path("out/stdin.txt").read_text(encoding="utf-8") == text_of(2)


def test_results_never_share_a_name_with_each_other_or_an_input():
    names = ["a/x.png", "b/x.png", "X.jpg", "c/a/x.png", "y.pdf", "z.png", "x.png.png"]
    outputs = name_outputs([Input(Path(name), name) for name in names], Path(), ".pdf")
    chosen = {item.name: path.name for item, path in outputs.items()}
    assert len({name.lower() for name in chosen.values()}) == len(names)
    assert (chosen["y.pdf"], chosen["z.png"], chosen["b/x.png"]) == (
        "y.ocr.pdf",
        "z.pdf",
        "b-x.png.pdf",
    )


def test_ctrl_c_keeps_finished_files_and_a_rerun_skips_them(run, monkeypatch):
    run_task, done = jobs.run_task, []

    def interrupted_once(task):
        done.append((task.source.name, task.number))
        if len(done) == 3:
            raise KeyboardInterrupt
        return run_task(task)

    monkeypatch.setattr(jobs, "run_task", interrupted_once)
    assert run("یک.png", "book.tif", "-o", "out")[0] == 130
    assert [path.name for path in Path("out").iterdir()] == ["یک.txt"]
    assert run("یک.png", "book.tif", "-o", "out", "--skip-existing")[0] == 0
    assert done[3:] == [("book.tif", number) for number in (1, 2, 3, 4)]


def test_a_progress_bar_shows_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    list(Report().counted(range(3), 3))
    assert "0/3" in capsys.readouterr().err


def test_two_jobs_give_the_same_utf8_whatever_the_code_page():
    windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [*HARFKHAN, "book.tif", "نیست.png", "--jobs", "2"], capture_output=True, env=windows
    )
    assert done.stdout.decode() == text_of(1, 2, 3, 4)
    said = done.stderr.decode().replace("Failed to create DXGI factory.", "")  # under Wine only
    assert said.strip() == "harfkhan: نیست.png: no such file"


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*HARFKHAN, "book.tif"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_an_output_folder_that_cannot_be_made_is_named(run):
    status, _, err = run("یک.png", "-o", "book.tif/out")
    assert status == 1 and "cannot be written" in err and "یک.txt" in err


def test_explain_writes_numbered_stages():
    assert main(["page", "یک.png", "--explain", "why"]) == 0
    names = sorted(path.stem for path in Path("why/یک").iterdir())
    assert names[:3] == ["01-grey", "02-finder", "03-lines"]
    assert {"cuts", "word-contour", "network-scores"} <= {name[3:] for name in names}


def test_evaluate_scores_a_folder_and_names_a_missing_truth(capfd):
    Path("یک.gt.txt").write_text(STORY[0].replace("باز", "بند"), encoding="utf-16")
    assert main(["evaluate", "pages", ".", "--method", "network"]) == 1
    out, err = capfd.readouterr()
    assert "all (42 letters)\tLER 4.76%" in out
    assert "book.gt.txt: cannot be read" in err


@pytest.mark.parametrize("truth", ["", "\ufeff\r\n", "..."])
def test_evaluate_gives_no_rate_against_a_truth_without_letters(capfd, truth):
    Path("book.tif").unlink()
    Path("یک.gt.txt").write_text(truth, encoding="utf-8")
    assert main(["evaluate", "pages", ".", "--method", "network"]) == 1
    out, err = capfd.readouterr()
    assert out == "" and "یک.gt.txt: it is empty or has no letters" in err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"harfkhan {__version__}\n"
