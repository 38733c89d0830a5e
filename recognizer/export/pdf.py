"""Searchable PDF. A picture becomes a new page; a PDF keeps its own pages, and only gains text.

Where a page's own text is scrambled (`pdf_own_text.py`) it is muted (`pdf_muting.py`), and ours
takes its place. Where it is sound, only the words that it lacks are added.
"""

import io
import warnings
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, BinaryIO

from recognizer.export import pdf_own_text
from recognizer.export.notices import Notice
from recognizer.export.pdf_pages import write_pages
from recognizer.export.source_page import SourcePage
from recognizer.imaging.pdf import PdfFile, open_pdfium
from recognizer.page.results import Page, quarter_turns_of

CHUNK = 1_000_000


@dataclass
class SourcePdf:
    """A PDF that pages come from, open for changes, and what was done about their own text."""

    pdf: Any  # pikepdf's
    name: str
    notify: Callable[[Notice], None]
    muter: Any
    outcomes: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


@dataclass(frozen=True)
class KeptPage:
    source: SourcePdf
    number: int
    matrix: tuple[float, ...] = ()  # from pixels of the upright page to the PDF's own units
    pieces: Sequence[Any] = ()  # where its tagged content is; see `pdf_tags.py`


def open_pikepdf(file: PdfFile) -> Any:
    """Open the file for changes. The password is tried in Latin-1 too, as old encryption has it."""
    import pikepdf

    def open_with(password: bytes) -> Any:
        source = io.BytesIO(file.content) if isinstance(file.content, bytes) else file.content
        return pikepdf.open(source, password=password)

    for password in (b"", file.password.encode(errors="replace")):
        with suppress(pikepdf.PasswordError):
            return open_with(password)
    return open_with(file.password.encode("latin-1", "replace"))


def can_be_kept(content: Path | bytes, page_count: int, password: str = "") -> bool:
    """Is it a PDF on whose pages both libraries agree? Anything else must be drawn afresh."""
    try:
        with open_pikepdf(PdfFile(content, password)) as pdf:
            return len(pdf.pages) == page_count
    except Exception:  # qpdf's errors share no base class
        return False


def placing(page: Page, pdfium_page: Any) -> tuple[float, ...]:
    """The matrix from pixels of the upright page, y upwards, to the PDF's own units."""
    left, bottom, right, top = pdfium_page.get_bbox()
    scale = max(right - left, top - bottom) / max(page.width, page.height)
    return [
        (scale, 0, 0, scale, left, bottom),
        (0, -scale, scale, 0, left, top),
        (-scale, 0, 0, -scale, right, top),
        (0, scale, -scale, 0, right, bottom),
    ][(quarter_turns_of(page) - pdfium_page.get_rotation() // 90) % 4]


def settle_own_text(source: SourcePdf, own: pdf_own_text.OwnText) -> Page:
    """Keep or mute the page's own text, and give the words that must then be added."""
    import pikepdf

    from recognizer.export.pdf_objects import text_encodings

    if not own.words:
        return own.page
    page = source.pdf.pages[own.page.number - 1]
    with suppress(pikepdf.PdfError, ValueError):  # a damaged map does not make the text unsound
        own = pdf_own_text.with_encodings(own, *text_encodings(page.obj))
    try:
        if pdf_own_text.is_scrambled(own):
            outcome, added = "text_replaced", own.page
        elif pdf_own_text.lacks_corrections(own):
            outcome, added = "text_corrected", pdf_own_text.own_text_corrected(own)
        else:
            outcome, added = "text_kept", pdf_own_text.only_new_words(own)
        if outcome != "text_kept":
            source.muter.mute(page)
    except (pikepdf.PdfError, TypeError, ValueError, RecursionError):  # damaged commands or fonts
        outcome, added = "text_doubled", own.page
    source.outcomes[outcome].append(own.page.number)
    return added


def lay_under(pdf: Any, page: Any, layer: Any, kept: KeptPage) -> None:
    """Add the invisible text of `layer` to the page, and to the PDF's tags if it has any.

    It comes first, as the page's own commands may leave the graphics state in any disorder.
    """
    import pikepdf

    from recognizer.export.pdf_objects import part_of, streams_of
    from recognizer.export.pdf_tags import is_tagged, remove_tags, tag_text

    # Pages may share their resources, and the others do not need our font.
    page.Resources = copy(part_of(page.obj, "/Resources"))
    page.Resources.Font = copy(part_of(page.Resources, "/Font"))
    name = next(name for n in count() if (name := f"/Hidden{n}") not in page.Resources.Font)
    page.Resources.Font[name] = pdf.copy_foreign(layer.Resources.Font.Hidden)
    text = layer.Contents.read_bytes().replace(b"/Hidden", name.encode())
    if is_tagged(pdf):
        try:
            text = tag_text(pdf, page, text, kept.matrix, kept.pieces)
        except (pikepdf.PdfError, TypeError, ValueError):
            remove_tags(pdf)  # or a screen reader would never come to our text
    numbers = " ".join(f"{number:.6f}" for number in kept.matrix)
    commands = zlib.compress(b"q %b cm\n%b\nQ\n" % (numbers.encode(), text))
    ours = pdf.make_stream(commands, Filter=pikepdf.Name.FlateDecode)
    page.Contents = pikepdf.Array([ours, *streams_of(page.obj)])


def gather_pages(sources: Sequence[SourcePdf], kept: Sequence[KeptPage | None], layers: Any) -> Any:
    """One PDF of all the pages in order. It is one of the sources: a locked one, if any is."""
    from recognizer.export.pdf_selection import adopt_layers_and_fields, keep_pages
    from recognizer.export.pdf_tags import remove_tags

    pages = [
        each.source.pdf.pages[each.number - 1] if each else layer
        for each, layer in zip(kept, layers.pages, strict=True)
    ]
    for source in sources:
        numbers = {each.number for each in kept if each and each.source is source}
        if len(numbers) < len(source.pdf.pages):
            keep_pages(source.pdf, numbers)
    pdf = max((source.pdf for source in sources), key=lambda pdf: pdf.is_encrypted)
    wanted = [page.objgen if page.obj.is_owned_by(pdf) else None for page in pages]
    if None in wanted:  # a screen reader would pass over the pages that the tags do not know
        remove_tags(pdf)
    if wanted != [page.objgen for page in pdf.pages]:
        del pdf.pages[:]
        for page in pages:
            pdf.pages.append(page)
        if "/PageLabels" in pdf.Root:  # they go by place, and the places have changed
            del pdf.Root["/PageLabels"]
    for source in sources:
        if source.pdf is not pdf:
            adopt_layers_and_fields(pdf, source.pdf)
    return pdf


def merge(
    sources: Sequence[SourcePdf], kept: Sequence[KeptPage | None], new: BinaryIO, output: BinaryIO
) -> None:
    """Write the sources' pages, with our text added, to `output`.

    `new` has a page for each of `kept`: its text alone, or a whole page where that is None.
    """
    import pikepdf

    for source in sources:
        source.muter.finish()
    with pikepdf.open(new) as layers:
        pdf = gather_pages(sources, kept, layers)
        for each, page, layer in zip(kept, pdf.pages, layers.pages, strict=True):
            if each and each.matrix and b"Tf" in layer.Contents.read_bytes():
                lay_under(pdf, page, layer, each)
        with warnings.catch_warnings(action="ignore"):  # about faults that the source has too
            pdf.save(output, encryption=pdf.is_encrypted or None, fix_metadata_version=False)


def report(source: SourcePdf) -> None:
    for outcome, numbers in source.outcomes.items():
        source.notify(Notice(outcome, source.name, tuple(numbers)))
    if not source.pdf.allow.extract:
        source.notify(Notice("copying_forbidden", source.name))


def write_pdf(sheets: Iterable[SourcePage]) -> Iterator[bytes]:
    sources: dict[PdfFile, SourcePdf] = {}
    kept: list[KeptPage | None] = []

    def with_only_text_to_add(sheet: SourcePage) -> SourcePage:
        if sheet.original is None:
            kept.append(None)
            return sheet
        from recognizer.export.pdf_muting import TextMuter  # pikepdf is slow to import
        from recognizer.export.pdf_tags import find_pieces, is_tagged

        file, page = PdfFile(sheet.original, sheet.password), sheet.page
        if file not in sources:
            pdf = files.enter_context(open_pikepdf(file))
            sources[file] = SourcePdf(pdf, sheet.source, sheet.notify, TextMuter(pdf))
        kept.append(KeptPage(source := sources[file], page.number))
        if page.lines:
            with open_pdfium(file, sheet.source) as drawn:
                matrix = placing(page, pdfium_page := drawn[page.number - 1])
                own = pdf_own_text.read_own_text(pdfium_page, page, matrix)
                pieces = find_pieces(pdfium_page) if is_tagged(source.pdf) else []
            kept[-1] = KeptPage(source, page.number, matrix, pieces)
            page = settle_own_text(source, own)
        return replace(sheet, page=page, picture=None)

    with TemporaryFile() as new, TemporaryFile() as merged, ExitStack() as files:
        new.writelines(write_pages(map(with_only_text_to_add, sheets)))
        if sources:
            merge(list(sources.values()), kept, new, merged)
        for source in sources.values():
            report(source)
        result = merged if sources else new
        result.seek(0)
        while chunk := result.read(CHUNK):
            yield chunk
