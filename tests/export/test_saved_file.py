"""NAME.harfkhan: all of the tree goes in and comes out, and nothing else gets in."""

import io
import json
import random
import zipfile
from dataclasses import MISSING, fields, is_dataclass, replace
from inspect import signature
from pathlib import Path

import docx
import pypdfium2
import pytest
from PIL import Image

from recognizer import storage
from recognizer.errors import ImageError, RecognizerError, WriteError
from recognizer.export import WRITERS
from recognizer.export.proofread import ProofreadPage, SourceFile, proofread_sheets
from recognizer.export.saved_file import (
    check_replaceable,
    is_saved,
    open_saved,
    saved_sheets,
    write_saved,
)
from recognizer.export.saved_page import to_json
from recognizer.export.source_page import SourcePage
from recognizer.page.document import Cell, Passage, Picture, Table
from recognizer.page.edits import Edit
from recognizer.page.placeholders import with_placeholders
from recognizer.page.proofreading import Corrections, Region
from recognizer.page.results import Character, Line, Page, Word
from tests.page.forms import FORM, SIDE, box_at, line_at, paragraph
from tests.pages import saved

RED = saved(Image.new("RGB", (SIDE, SIDE), "red"))
BLUE = saved(Image.new("RGB", (11, 4), "blue"))

# Between them, these give every field of the tree another value than its default.
LETTER = Character("O", box_at(0, 8), 0.25)
WORD = Word("OK", box_at(0, 8), 0.5, (LETTER,), "OX", (3, 9), 1, ("OX", "QK"), (2.5, 4.0))
WORD = replace(WORD, bold=True, italic=True, source="pdf")
LINE = Line(
    box=box_at(0, 8), left_to_right=True, script="handwriting", parts=((WORD,),), wraps=True
)
ITEM = Passage("list_item", (LINE,), 2, 30.5, True, True, True, True, 2.0, 4.5)
FIGURE = Picture("figure", box_at(1, 9), (line_at(9, None, "برچسب"),), BLUE)
INNER = Table((Cell(0, 0, (paragraph(line_at(10, "درون")),)),))
CELLS = (Cell(0, 0, (ITEM,), 2, 2), Cell(0, 2, (FIGURE,)), Cell(1, 2, (INNER,), box=box_at(2, 9)))
RICH = replace(
    with_placeholders(FORM),
    body=(
        *with_placeholders(FORM).body,
        Table(CELLS, (9.0, 8.0, 7.0), True, False, (4.0, 5.0), 1),
        FIGURE,
    ),
    crops=(Picture("figure", box_at(0, 8), image=BLUE),),
    method="both",
    rotation=0.5,
    number=2,
    dpi=200.0,
)
EDITS = (Edit("mark", 3, 7, "heading", 2), Edit("crop", box=(0.1, 0.8, 0.3, 0.9)))
CORRECTED = Corrections({4: "سرد", 10: "و"}, (Region(False, 0.77, 0.0, 1.0, 0.15),), EDITS)
FILES = [SourceFile("یک.png", RED), SourceFile("دو.png", RED)]


def saved_bytes(*pages):
    return b"".join(write_saved(FILES, pages or [ProofreadPage(2, RICH, CORRECTED)]))


GOOD = saved_bytes()


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "work.harfkhan").write_bytes(GOOD)
    return path


def exported(path, file_format="txt", **options):
    with saved_sheets(path, path.name, file_format, **options) as sheets:
        return b"".join(WRITERS[file_format](sheets))


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repacked(changes, packing=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", packing) as archive:
        for name, data in (members_of(GOOD) | changes).items():
            archive.writestr(name, data if isinstance(data, bytes) else json.dumps(data))
    return file.getvalue()


def with_page(**changes):
    return repacked({"pages/0.json": to_json(replace(RICH, **changes))})


def fields_in_use(value):
    """For each field of each dataclass in the value: is it anything but its default?"""
    if is_dataclass(value):
        parameters = signature(type(value)).parameters
        for each in fields(value):
            own = getattr(value, each.name)
            default = parameters[each.name].default if each.default is MISSING else each.default
            yield f"{type(value).__name__}.{each.name}", own != default
            yield from fields_in_use(own)
    elif isinstance(value, tuple):
        for item in value:
            yield from fields_in_use(item)


def test_every_field_of_the_tree_is_stored(path):
    """If this fails for a new field, give that a value above, and raise the format's version."""
    with open_saved(path, "work") as file:
        page = file.page(0)
    assert (page.read, page.corrections) == (RICH, CORRECTED)
    uses = list(fields_in_use((page.read, page.corrections)))
    never_set = {name for name, _ in uses} - {name for name, is_set in uses if is_set}
    assert never_set == {"Page.stages", "Line.stages", "Picture.place"}


def holds(new, old):
    """Is all of the old JSON value in the new one, which may have more fields?"""
    if isinstance(old, dict):
        return all(holds(new[name], value) for name, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_a_file_of_version_2_opens_whole():
    stored = Path(__file__).parent / "stored" / "document-format-2.harfkhan"
    members, images = members_of(stored.read_bytes()), []
    assert json.loads(members["format.json"])["version"] == 2
    with open_saved(stored, "old") as file:
        assert holds(to_json(file.contents), json.loads(members["contents.json"]))
        assert holds(
            to_json(page := file.page(0).read, images), json.loads(members["pages/0.json"])
        )
        assert not file.damage
    assert images == [data for name, data in members.items() if name.endswith(".image")]
    assert "pdf" in {word.source for word in page.words}


def test_a_file_of_version_1_opens_whole():
    stored = Path(__file__).parent / "stored" / "document-format-1.harfkhan"
    members, images = members_of(stored.read_bytes()), []
    with open_saved(stored, "old") as file:
        assert holds(to_json(file.contents), json.loads(members["contents.json"]))
        assert holds(to_json(file.page(0).read, images), json.loads(members["pages/0.json"]))
    assert images == [members["pages/0-0.image"], members["pages/0-1.image"]]
    assert exported(stored).decode().splitlines() == [
        *("در مدرسه", "آب سرد است و نان", "گر م و بوذ"),
        *("کالا\tتعداد\tبها", "دفتر\t\t۵۰۰", "مداد\t۲", "OK\t\tبرچسب", "برچسب"),
    ]
    (page,) = json.loads(exported(stored, "json"))["pages"]
    kinds = [block["kind"] for block in page["blocks"]]
    assert kinds == ["heading", "heading", "paragraph", "table", "table"]
    assert len(page["pictures"]) == 3


def test_every_format_gets_the_corrections_and_the_pictures(path):
    assert exported(path).decode().startswith("در مدرسه\nآب سرد است و نان\nگر م و بوذ\n")
    assert "## آب سرد است و نان\n" in exported(path, "md").decode()
    (page,) = json.loads(exported(path, "json"))["pages"]
    assert (page["source"], page["number"]) == ("یک.png", 2)
    media = [data for name, data in members_of(exported(path, "docx")).items() if "media/" in name]
    colours = {Image.open(io.BytesIO(data)).getpixel((0, 0)) for data in media}
    assert colours == {(0, 0, 255), (255, 0, 0)}  # the stored crop, and one cut from the source
    (sheet,) = pypdfium2.PdfDocument(exported(path, "pdf"))
    assert "سرد" in sheet.get_textpage().get_text_range()
    assert sheet.render(scale=0.1).to_pil().getpixel((2, 2))[:3] == (255, 0, 0)
    with pytest.raises(ImageError, match="harfkhan: it holds no text of these pages"):
        exported(path, pages=[range(1, 2)])


@pytest.mark.parametrize("file_format", ["txt", "json", "hocr", "md"])
def test_saving_without_corrections_changes_no_format(path, file_format):
    with pytest.raises(WriteError, match="holds corrections"):
        check_replaceable(path)
    sheet = SourcePage(FORM, "form.png", original=RED)
    path.write_bytes(b"".join(WRITERS["harfkhan"]([replace(sheet, source="home/me/form.png")])))
    assert exported(path, file_format) == b"".join(WRITERS[file_format]([sheet]))
    check_replaceable(path)


def test_a_paragraph_is_joined_to_the_page_before_and_parted_from_it():
    def paragraphs(*edits, **marks):
        first, second = (replace(paragraph(line_at(0, text)), **marks) for text in ("آب", "سرد"))
        pages = [
            ProofreadPage(1, Page(SIDE, SIDE, body=(first,))),
            ProofreadPage(2, Page(SIDE, SIDE, body=(second,)), Corrections(edits=edits)),
        ]
        data = b"".join(WRITERS["docx"](proofread_sheets(FILES, pages, "docx")))
        return [each.text for each in docx.Document(io.BytesIO(data)).paragraphs]

    runs_on = {"ends_full": True, "starts_flush": True}
    assert paragraphs(Edit("join")) == paragraphs(**runs_on) == ["آب سرد"]
    assert paragraphs() == paragraphs(Edit("split"), **runs_on) == ["آب", "سرد"]
    assert paragraphs(Edit("join"), Edit("split")) == ["آب", "سرد"]


def test_a_picture_is_cut_from_its_place_even_if_the_source_is_now_drawn_smaller():
    source = Image.new("RGB", (SIDE // 2, SIDE // 2), "white")
    source.paste("red", (50, 400, 150, 450))
    page = ProofreadPage(1, with_placeholders(FORM), Corrections(edits=EDITS[1:]))
    (sheet,) = proofread_sheets([SourceFile("a.png", saved(source))], [page], "docx")
    crop = Image.open(io.BytesIO(sheet.page.pictures[0].image))
    assert (crop.size, crop.getpixel((100, 50))) == ((200, 100), (255, 0, 0))


def test_it_is_known_by_its_start_or_by_its_name(path):
    renamed = path.rename(path.with_name("work.harfkhan.zip"))
    path.write_bytes(b"")
    (other := path.with_name("word.docx")).write_bytes(exported(renamed, "docx"))
    assert [is_saved(each) for each in (renamed, path, other)] == [True, True, False]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "damaged"),
        (GOOD[:200], "damaged"),
        (repacked({"format.json": {"format": "harfkhan", "version": 99}}), "newer Harfkhan"),
        (repacked({"pages/0.json": b"[" * 100_000}), "damaged"),
        (repacked({"pages/0.json": b" " * 16_000_001}), "too large.*limit is 16 MB"),
        (repacked({"files/0": bytes(2_000_000)}), "too large"),
        (repacked({}, zipfile.ZIP_BZIP2), "damaged"),
        (with_page(width=10**6, height=10**6), "damaged"),
        (with_page(body=(ITEM, Picture("figure", (0, 0, 10**4, 10**4)))), "damaged"),
        (with_page(body=(Table((Cell(0, 0, (ITEM,), 10**5, 10**5),)),)), "too large"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_named_with_its_cause(path, data, cause):
    path.write_bytes(data)
    with pytest.raises(ImageError, match=f"^work.harfkhan: .*{cause}"):
        exported(path)


def flipped(data, member, at):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        at += data.index(member.encode(), archive.getinfo(member).header_offset)
    return data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]


@pytest.mark.parametrize(
    ("data", "damage"),
    [
        (flipped(GOOD, "files/1", 27 + len(RED) - 1), ["source_damaged"]),
        (flipped(GOOD, "files/1", 30), ["source_lost"]),
        (flipped(GOOD, "pages/0-0.image", 60), ["crops_lost"]),
        (repacked({"pages/0-0.image": b"<svg/>"}), ["crops_lost"]),
        (GOOD[:-30], ["saved_cut_short"]),
        (GOOD[: GOOD.index(b"files/0") + 99], ["saved_cut_short", "source_lost", "source_lost"]),
    ],
    ids=range(6),
)
def test_whole_text_is_rescued_for_every_format_and_the_damage_is_named(path, data, damage):
    text, notices = exported(path), []
    path.write_bytes(data)
    assert exported(path, on_damage=notices.append) == text
    assert [notice.key for notice in notices] == damage
    assert "سرد" in pypdfium2.PdfDocument(exported(path, "pdf"))[0].get_textpage().get_text_range()
    assert len(docx.Document(io.BytesIO(exported(path, "docx"))).inline_shapes) == 4  # one is a gap


def test_a_damaged_page_costs_no_other(path):
    text, notices = exported(path), []
    both = saved_bytes(ProofreadPage(1, RICH), ProofreadPage(2, RICH, CORRECTED))
    path.write_bytes(flipped(both, "pages/0.json", 200))
    assert exported(path, on_damage=notices.append) == text
    assert [(notice.key, notice.pages) for notice in notices] == [("page_lost", (1,))]


def test_what_could_not_be_opened_again_is_not_written():
    with pytest.raises(WriteError, match="page 1: too large"):
        saved_bytes(ProofreadPage(1, replace(RICH, width=10**6)))


def test_a_list_of_members_that_is_too_long_is_not_read(path, monkeypatch):
    monkeypatch.setattr(storage, "MAX_ZIP_DIRECTORY", 100)
    with pytest.raises(ImageError, match="too large"):
        exported(path)


ODD_VALUES = [None, True, -1, 0, 1, 7, 10**6, 10**30, 0.5, 1e-300, float("nan"), "", "<\0\ud800"]
ODD_VALUES += [[], [[]], {}, "table", "heading", "footnote", "verse", "formula"]


def spoil(value, rng):
    """Change, repeat or drop one value anywhere inside."""

    def places(holder):
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            yield holder, key
            if isinstance(holder[key], dict | list):
                yield from places(holder[key])

    by_name = {}  # so that a rare field is hit as often as a common one
    for holder, key in places(value):
        by_name.setdefault(key, []).append(holder)
    key = rng.choice(list(by_name))
    holder = rng.choice(by_name[key])
    if (dice := rng.random()) < 0.15:
        del holder[key]
    elif dice < 0.3 and isinstance(holder, list):
        holder.append(holder[key])
    else:
        alike = [each for each in ODD_VALUES if isinstance(each, type(holder[key]))]
        holder[key] = rng.choice(alike if alike and dice < 0.85 else ODD_VALUES)
    return value


def test_whatever_is_spoilt_it_is_refused_or_it_can_be_written(path, rounds=200, seed=0):
    rng, members, opened = random.Random(seed), members_of(GOOD), 0
    formats = ["txt", "json", "hocr", "md"] * 3 + ["docx", "xlsx", "pdf"]
    for _ in range(rounds):
        if name := rng.choice(["contents.json", "pages/0.json", "pages/0.json", None]):
            data = repacked({name: spoil(json.loads(members[name]), rng)})
        else:
            at = rng.randrange(len(GOOD))
            data = GOOD[:at] + rng.randbytes(2) + GOOD[at + 2 :]
        path.write_bytes(data)
        try:
            exported(path, rng.choice(formats))
            opened += 1
        except RecognizerError as error:
            assert "unexpectedly" not in str(error)
    assert 0.1 * rounds < opened < 0.9 * rounds
