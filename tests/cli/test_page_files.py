"""Locked PDFs, saved files, pictures beside Markdown, and what the command says about them."""

import errno
import io
import os
import re
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import gettempdir

import numpy as np
import pikepdf
import pytest
from PIL import Image

from recognizer.cli import main
from recognizer.cli.parts import inputs, jobs
from recognizer.cli.parts.inputs import documents_in
from recognizer.cli.parts.messages import name_pages
from recognizer.export import saved_file
from recognizer.export.proofread import ProofreadPage, SourceFile
from recognizer.export.saved_file import write_saved
from recognizer.page import documents
from recognizer.page.document import Passage, Picture
from recognizer.page.proofreading import Corrections
from recognizer.page.results import Line, Page, Word
from tests.pages import saved
from tests.pdfs import locked, typed_pdf

WORD = Word("سلام", (10, 10, 60, 30), 0.9)
PAGE = Page(100, 100, body=(Passage("paragraph", (Line((WORD,), WORD.box),)),))


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """No page is really read here: each says the same word."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: PAGE)
    Path("scan.png").write_bytes(saved(Image.new("RGB", (100, 100), "red")))
    for name in ("a.pdf", "b.pdf"):
        Path(name).write_bytes(locked(typed_pdf("", ""), "کلید"))


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(["page", *arguments]), *capsys.readouterr())


@pytest.fixture
def typed(monkeypatch, capsys):
    """A terminal, and the answers that its user has yet to give."""
    answers = []
    monkeypatch.setattr(type(sys.stderr), "isatty", lambda stream: stream is sys.stderr)
    monkeypatch.setattr(
        sys, "stdin", type("Terminal", (io.StringIO,), {"isatty": lambda _: True})()
    )
    monkeypatch.setattr(inputs, "getpass", lambda _: answers.pop(0))
    return answers


def test_a_password_is_needed_wrong_or_right(run):
    status, out, err = run("a.pdf", "scan.png")
    assert (status, out) == (1, "سلام\n")
    assert err == "harfkhan: a.pdf: encrypted; it needs a password (--password TEXT)\n"
    assert run("a.pdf", "--password", "x") == (1, "", "harfkhan: a.pdf: wrong password\n")
    assert run("a.pdf", "scan.png", "--password", "کلید") == (0, "\f".join(["سلام\n"] * 3), "")


def test_a_terminal_asks_again_after_a_wrong_answer_and_once_for_like_files(run, typed):
    typed += ["x", "کلید"]
    status, _, err = run("a.pdf", "b.pdf", "--format", "pdf", "-o", "out")
    assert (status, typed) == (0, []) and "wrong password" in err and "کلید" not in err
    assert pikepdf.open("out/b.pdf", password="کلید").is_encrypted


@pytest.mark.parametrize("answers", [[""], ["x", "y", "z"]])
def test_without_the_password_only_that_file_is_left_out(run, typed, answers):
    typed += answers
    assert run("a.pdf", "scan.png")[:2] == (1, "سلام\n") and typed == []


@pytest.mark.parametrize(("folder", "meant"), [("result.docx", "docx"), ("out/Old.DOC", "docx")])
def test_a_folder_that_is_named_like_a_file_is_made_with_a_warning(run, folder, meant):
    status, _, err = run("scan.png", "-o", folder)
    assert status == 0 and Path(folder, "scan.txt").exists()
    assert "warning: -o takes a folder" in err and f"--join {Path(folder).stem}.{meant} -o" in err
    assert run("scan.png", "-o", "version.2")[2] == ""


def test_a_page_without_text_says_so(run, monkeypatch):
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: Page(9, 9, ()))
    assert run("scan.png") == (0, "", "harfkhan: scan.png: warning: no text was found\n")


def test_a_writers_notices_are_passed_on(run):
    no_copying = pikepdf.Permissions(extract=False)
    Path("a.pdf").write_bytes(locked(typed_pdf(""), "", allow=no_copying))
    status, _, err = run("a.pdf", "--format", "pdf", "-o", "out")
    assert status == 0 and err.startswith("harfkhan: a.pdf: the PDF's own restrictions forbid")
    assert [name_pages(pages) for pages in ([4], [1, 2, 3, 7])] == ["page 4", "pages 1-3,7"]


@pytest.mark.parametrize("through_saved_file", [False, True])
def test_markdowns_pictures_lie_beside_it_in_colour(run, monkeypatch, through_saved_file):
    illustrated = replace(PAGE, body=(*PAGE.body, Picture("figure", (10, 40, 90, 90))))
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: illustrated)
    if through_saved_file:
        run("scan.png", "--format", "harfkhan", "-o", ".")
    assert (
        run("scan.harfkhan" if through_saved_file else "scan.png", "--format", "md", "-o", ".")[0]
        == 0
    )
    [link] = re.findall(r"!\[.*\]\((.+)\)", Path("scan.md").read_text("utf-8"))
    assert link.startswith("scan_files/")
    assert np.mean(Image.open(link).convert("RGB"), axis=(0, 1)) == pytest.approx(
        (255, 0, 0), abs=9
    )
    assert [path.name for path in documents_in(Path())] == ["a.pdf", "b.pdf", "scan.png"]


def test_a_saved_file_is_exported_without_reading_and_asks_only_for_the_pages_look(
    run, typed, monkeypatch
):
    assert run("a.pdf", "--password", "کلید", "--format", "harfkhan", "-o", ".")[0] == 0
    Path("a.pdf").unlink()
    monkeypatch.setattr(jobs, "run_task", None)
    assert run("a.harfkhan", "--pages", "2") == (0, "سلام\n", "")
    typed += ["x", "کلید"]
    assert run("a.harfkhan", "--format", "pdf", "-o", "out")[0] == 0 and typed == []
    assert len(pikepdf.open("out/a.pdf", password="کلید").pages) == 2


def test_corrections_are_exported_and_never_written_over(run):
    page = ProofreadPage(1, PAGE, Corrections(typed={0: "درود"}))
    proofread = b"".join(write_saved([SourceFile("scan.png", Path("scan.png"))], [page]))
    Path("scan.harfkhan").write_bytes(proofread)
    assert run("scan.harfkhan", "scan.png") == (0, "درود\n\fسلام\n", "")
    status, _, err = run("scan.png", "--format", "harfkhan", "-o", ".")
    assert status == 1 and "holds corrections" in err
    assert Path("scan.harfkhan").read_bytes() == proofread


@pytest.mark.parametrize("output", [[], ["-o", "out"]])
def test_a_damaged_saved_file_is_named_and_the_next_input_is_read(run, output):
    Path("cut.harfkhan").write_bytes(b"PK")
    status, out, err = run("cut.harfkhan", "scan.png", *output)
    assert status == 1 and err.startswith("harfkhan: cut.harfkhan: damaged")
    assert (out or Path("out/scan.txt").read_text("utf-8")) == "سلام\n"


def saved_scan(**typed):
    page = ProofreadPage(1, PAGE, Corrections(typed={0: "درود"} if typed else {}))
    return b"".join(write_saved([SourceFile("scan.png", Path("scan.png"))], [page]))


@pytest.mark.parametrize("fault", ["newer", "cut short", "foreign"])
@pytest.mark.parametrize("join", [[], ["--join", "scan"]])
def test_a_saved_file_that_cannot_be_opened_is_never_written_over(run, monkeypatch, fault, join):
    with monkeypatch.context() as patch:
        patch.setattr(saved_file, "VERSION", saved_file.VERSION + (fault == "newer"))
        data = {"cut short": saved_scan()[:-30], "foreign": b"notes"}.get(fault, saved_scan())
    Path("scan.harfkhan").write_bytes(data)
    monkeypatch.setattr(jobs, "run_task", None)
    status, _, err = run("scan.png", "--format", "harfkhan", "-o", ".", *join)
    assert status == 1 and "is not replaced" in err and ("newer" in err) == (fault == "newer")
    assert Path("scan.harfkhan").read_bytes() == data


def test_corrections_that_are_saved_during_the_run_are_kept(run, monkeypatch):
    def read_while_somebody_saves(*_, **__):
        Path("scan.harfkhan").write_bytes(saved_scan(typed=True))
        return PAGE

    monkeypatch.setattr(documents, "read_page", read_while_somebody_saves)
    assert run("scan.png", "--format", "harfkhan", "-o", ".")[0] == 1
    assert run("scan.harfkhan") == (0, "درود\n", "")


def test_the_text_of_a_damaged_saved_file_is_given_and_the_loss_is_named(run):
    data = saved_scan(typed=True)
    Path("scan.harfkhan").write_bytes(data[: data.index(b"IDAT")])
    status, out, err = run("scan.harfkhan")
    assert (status, out) == (1, "درود\n")
    assert "cut short" in err and "blank pages stand in: scan.png" in err


@pytest.mark.parametrize(
    ("options", "result"),
    [
        (["--join", "همه"], "همه.txt"),
        (["--join", "all.md", "-o", "out"], "out/all.md"),
        (["--join", "v1.2", "--format", "hocr"], "v1.2.hocr"),
    ],
)
def test_join_writes_one_file(run, options, result):
    status, out, err = run("scan.png", "gone.png", "a.pdf", "--password", "کلید", *options)
    assert (status, out, err) == (1, "", "harfkhan: gone.png: no such file\n")
    assert Path(result).read_text("utf-8").count("سلام") == 3


def test_a_paragraph_goes_on_from_one_joined_picture_to_the_next(run, monkeypatch):
    running_on = replace(PAGE.body[0], starts_flush=True, ends_full=True)
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: replace(PAGE, body=(running_on,)))
    Path("next.png").write_bytes(Path("scan.png").read_bytes())
    assert run("scan.png", "next.png", "--join", "all.md")[0] == 0
    assert "سلام سلام" in Path("all.md").read_text("utf-8")


def test_join_never_writes_over_an_input_or_into_another_folder(run):
    status, _, err = run("a.pdf", "scan.png", "--join", "a.pdf")
    assert status == 2 and "one of the inputs" in err
    with pytest.raises(SystemExit, match="2"):
        run("scan.png", "--join", "../all")


@pytest.mark.parametrize("output", [["-o", "a.pdf/out"], ["-o", "."], ["--join", "scan"]])
def test_an_output_that_cannot_be_written_is_found_before_reading(run, monkeypatch, output):
    Path("scan.txt").mkdir()
    monkeypatch.setattr(jobs, "run_task", None)
    status, _, err = run("scan.png", *output)
    assert status == 1 and "scan.txt: cannot be written" in err


def test_a_rerun_makes_an_empty_result_again_and_clears_away_a_killed_runs_draft(run):
    Path("scan.txt").touch()
    (draft := Path(".0123456789ab.part")).write_text("half")
    os.utime(draft, (0, 0))
    assert run("scan.png", "-o", ".", "--skip-existing")[0] == 0
    assert Path("scan.txt").read_text("utf-8") == "سلام\n" and not draft.exists()


@pytest.mark.parametrize("output", [[], ["-o", "out"], ["--join", "all"]])
def test_a_full_temporary_folder_is_named(run, monkeypatch, output):
    def no_room():
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(saved_file, "TemporaryFile", no_room)
    status, _, err = run("scan.png", "--format", "harfkhan", *output)
    assert status == 1 and err.startswith(f"harfkhan: {gettempdir()}: the temporary folder is full")


def test_doubtful_numbers_are_counted_with_the_way_to_see_them(run, monkeypatch):
    texts = [("۱۲", 0.5), ("x²", 0.5), ("آب", 0.5), ("۷", 0.9)]
    line = Line([Word(text, WORD.box, confidence) for text, confidence in texts], WORD.box)
    monkeypatch.setattr(documents, "read_page", lambda *_, **__: Page(100, 100, [line]))
    status, _, err = run("scan.png", "a.pdf", "--password", "کلید")
    first, second = err.splitlines()
    assert status == 0 and first.startswith("harfkhan: scan.png: warning: 2 doubtful numbers; ")
    assert "a.pdf, pages 1-2: warning: 4 doubtful" in second and "docx --highlight" in second
    assert "yellow" in run("scan.png", "--join", "a.docx", "--highlight")[2]
