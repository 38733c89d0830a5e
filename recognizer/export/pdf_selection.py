"""Cutting a PDF down to some of its pages, and joining several.

The file itself is cut, so that its layers, form, metadata and encryption stay. Whatever only the
other pages used must then go: a reader of the result is not meant to have it.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from copy import copy
from itertools import count
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from recognizer.export.pdf_objects import content_of, listed_in, named_in, part_of

# Anything else in the catalogue, such as tags or attachments, may repeat the pages left out.
KEPT_IN_CATALOGUE = {
    *("/Type", "/Version", "/Extensions", "/Pages", "/OCProperties", "/AcroForm", "/Outlines"),
    *("/Metadata", "/Lang", "/OutputIntents", "/ViewerPreferences", "/PageLayout"),
}
NAMED_RESOURCES = ("/XObject", "/Pattern", "/Shading", "/ExtGState", "/Font", "/Properties")
NAME = re.compile(rb"/[^\s\0/<>\[\](){}%]*")


def keep_pages(pdf: pikepdf.Pdf, numbers: Collection[int]) -> None:
    """Drop every other page, with its fields, pictures, bookmarks and the links to it."""
    pages = [page.obj for page in pdf.pages]
    kept = [page for number, page in enumerate(pages, 1) if number in numbers]
    dropped = [page for number, page in enumerate(pages, 1) if number not in numbers]
    annotations = {each.objgen for page in kept for each in listed_in(page, "/Annots")}
    _mend_links(pdf, kept)
    if isinstance(form := pdf.Root.get("/AcroForm"), Dictionary):
        _keep_fields(form, annotations)
    _keep_keys(pdf.Root, KEPT_IN_CATALOGUE)
    for index in reversed(range(len(pages))):
        if index + 1 not in numbers:
            del pdf.pages[index]
    # Emptied too: a stray reference, as from a reply to a comment, would keep them in the file.
    for page in dropped:
        for annotation in listed_in(page, "/Annots"):
            if annotation.objgen not in annotations:
                _keep_keys(annotation, ())
        _keep_keys(page, ())
    for page in kept:
        _keep_keys(page, page.keys() - {"/B"})  # an article's thread through many pages
    _drop_unused_resources(kept)


def _keep_keys(owner: Any, keys: Iterable[str]) -> None:
    for key in set(owner.keys()).difference(keys):
        del owner[key]


def _mend_links(pdf: pikepdf.Pdf, kept: Sequence[Any]) -> None:
    """Point links and bookmarks straight at the kept pages, and delete those to other pages."""
    named = dict(part_of(pdf.Root, "/Dests").items())
    if isinstance(tree := part_of(pdf.Root, "/Names").get("/Dests"), Dictionary):
        with suppress(pikepdf.PdfError):
            named |= dict(pikepdf.NameTree(pdf.make_indirect(tree)).items())
    pages = {page.objgen for page in kept}

    def still_leads_somewhere(link: Any) -> bool:
        action = link.get("/A")
        goes_to_page = isinstance(action, Dictionary) and action.get("/S") == Name.GoTo
        owner, key = (action, "/D") if goes_to_page else (link, "/Dest")
        if (place := owner.get(key)) is None:
            return True
        place = named.get(str(place)) if isinstance(place, Name | pikepdf.String) else place
        place = place.get("/D") if isinstance(place, Dictionary) else place
        target = place[0] if isinstance(place, Array) and len(place) else None
        if is_kept := isinstance(target, Dictionary) and target.objgen in pages:
            owner[key] = place
        return is_kept

    for page in kept:
        if annotations := listed_in(page, "/Annots"):
            page.Annots = Array(
                x for x in annotations if x.get("/Subtype") != Name.Link or still_leads_somewhere(x)
            )
    bookmarks = _kept_bookmarks(part_of(pdf.Root, "/Outlines"), still_leads_somewhere, set())
    _keep_keys(pdf.Root, pdf.Root.keys() - {"/Outlines"})
    if bookmarks:
        with pdf.open_outline() as outline:
            outline.root.extend(bookmarks)


def _kept_bookmarks(parent: Any, is_kept: Callable[[Any], bool], seen: set) -> list[Any]:
    """The bookmarks that are kept. The children of a dropped one move up into its place."""
    kept, item = [], part_of(parent, "/First")
    while item.is_indirect and item.objgen not in seen:
        seen.add(item.objgen)
        children = _kept_bookmarks(item, is_kept, seen)
        if is_kept(item):
            title, action = str(item.get("/Title", "")), part_of(item, "/A") or None
            own = pikepdf.OutlineItem(title, item.get("/Dest"), action=action)
            own.children.extend(children)
            children = [own]
        kept += children
        item = part_of(item, "/Next")
    return kept


def _keep_fields(form: Any, widgets: Collection[tuple[int, int]]) -> None:
    """Keep the fields that have a widget, their visible part, on a kept page."""
    kept: dict[tuple[int, int], bool] = {}

    def is_kept(field: Any) -> bool:
        if field.objgen not in kept:
            kept[field.objgen] = field.objgen in widgets
            if kids := list(filter(is_kept, listed_in(field, "/Kids"))):
                field.Kids, kept[field.objgen] = Array(kids), True
        return kept[field.objgen]

    form.Fields = Array(filter(is_kept, listed_in(form, "/Fields")))
    if "/CO" in form:  # the order in which fields are calculated
        form.CO = Array(filter(is_kept, listed_in(form, "/CO")))
    _keep_keys(form, form.keys() - {"/XFA"})  # a second copy of the whole form
    if isinstance(defaults := form.get("/DR"), Dictionary):
        form.DR = Dictionary({k: v for k, v in defaults.items() if k in ("/Font", "/Encoding")})


def _drop_unused_resources(pages: Sequence[Any]) -> None:
    """Keep only the pictures and fonts in use. Pages often share one list of them all."""
    waiting, seen = list(pages), set()
    while waiting:
        each = waiting.pop()
        if not isinstance(each, Array | Dictionary | pikepdf.Stream) or each.objgen in seen:
            continue
        if each.is_indirect:
            seen.add(each.objgen)
        if isinstance(each, Array):
            waiting.extend(each)
            continue
        if isinstance(resources := each.get("/Resources"), Dictionary):
            each.Resources = _used_resources(each, resources)
        waiting.extend(value for _, value in each.items())


def _used_resources(owner: Any, resources: Any) -> Dictionary:
    kinds: dict[str, Any]
    kinds = {k: v for k in NAMED_RESOURCES if isinstance(v := resources.get(k), Dictionary)}
    used: dict[str, dict[Any, Any]] = {kind: {} for kind in kinds}
    drawings = [owner]
    for drawing in drawings:
        glyphs = named_in(drawing, "/CharProcs").values()  # of a Type 3 font
        try:
            content = b"\n".join(map(content_of, [drawing, *glyphs]))
            names: list[Any] = [pikepdf.Object.parse(name) for name in set(NAME.findall(content))]
        except pikepdf.PdfError:  # what cannot be unpacked may use anything
            return resources
        for kind, name in ((k, n) for k in kinds for n in names if n in kinds[k]):
            if name not in used[kind]:
                item = used[kind][name] = kinds[kind][name]
                if _borrows_resources(item):
                    drawings.append(item)
    pruned = copy(resources)
    for kind, items in used.items():
        pruned[kind] = Dictionary()
        for name, item in items.items():
            pruned[kind][name] = item
    return pruned


def _borrows_resources(item: Any) -> bool:
    is_drawn = isinstance(item, Dictionary | pikepdf.Stream)
    return is_drawn and item.get("/Subtype") in (Name.Form, Name.Type3) and "/Resources" not in item


def adopt_layers_and_fields(pdf: pikepdf.Pdf, other: pikepdf.Pdf) -> None:
    """Add the layers and fields of the copied pages of `other`. Hidden layers stay hidden."""

    def copied(key: str) -> Any:
        part = other.Root.get(key)
        return pdf.copy_foreign(other.make_indirect(part)) if isinstance(part, Dictionary) else None

    if (layers := copied("/OCProperties")) is not None:
        _add_layers(pdf, layers)
    if (form := copied("/AcroForm")) is not None:
        _add_fields(pdf, form)


def _add_layers(pdf: pikepdf.Pdf, layers: Any) -> None:
    if not part_of(pdf.Root, "/OCProperties"):
        pdf.Root.OCProperties = layers
        return
    own, groups, states = pdf.Root.OCProperties, listed_in(layers, "/OCGs"), part_of(layers, "/D")
    shown = {group.objgen for group in listed_in(states, "/ON")}
    if states.get("/BaseState") != Name.OFF:
        shown |= {group.objgen for group in groups}
    shown -= {group.objgen for group in listed_in(states, "/OFF")}
    own.OCGs, own.D = Array([*listed_in(own, "/OCGs"), *groups]), part_of(own, "/D")
    own.D.ON = Array([*listed_in(own.D, "/ON"), *(g for g in groups if g.objgen in shown)])
    own.D.OFF = Array([*listed_in(own.D, "/OFF"), *(g for g in groups if g.objgen not in shown)])
    if isinstance(own.D.get("/Order"), Array):  # the layers that a viewer offers
        own.D.Order.extend(groups)


def _add_fields(pdf: pikepdf.Pdf, form: Any) -> None:
    """Add a form's fields. A name that is taken gets a number, as namesakes share a value."""
    if not part_of(pdf.Root, "/AcroForm"):
        pdf.Root.AcroForm = form
        return
    fields = listed_in(pdf.Root.AcroForm, "/Fields")
    for field in listed_in(form, "/Fields"):
        taken = {str(each.get("/T")) for each in fields}
        if "/T" in field and str(field.T) in taken:
            field.T = next(name for n in count(2) if (name := f"{field.T}-{n}") not in taken)
        fields.append(field)
    pdf.Root.AcroForm.Fields = Array(fields)
