"""Step 3: download the samples and the model, or load and merge other people's."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from recognizer.letter.model_file import load_model, model_to_bytes
from recognizer.letter.networks import LetterModel
from recognizer.teaching.sample_sets import LoadedSamples, load_samples
from recognizer.web.parts.browser_store import forget_everything, get_store
from recognizer.web.parts.inbox import show_inbox
from recognizer.web.parts.language import isolate, t
from recognizer.web.parts.widgets import show_note
from recognizer.web.parts.workbench import Workbench
from recognizer.web.server import workers
from recognizer.web.server.budget import MEMORY, Upload

SAVED_CHECK_SECONDS = 2


def show(bench: Workbench) -> None:
    _show_what_is_unsaved(bench)
    with st.container(horizontal=True, gap="xsmall"):
        samples, model = bench.samples, bench.model
        _offer(
            "samples",
            "harfkhan-samples.zip",
            samples.to_zip if samples else None,
            partial(bench.mark_saved, samples),
        )
        _offer(
            "model",
            "harfkhan-model.npz",
            partial(model_to_bytes, model) if model else None,
            partial(setattr, bench, "model_in_a_file", True),
        )
        with st.popover(t("teach.files.forget"), key=f"forgetting-{id(get_store())}"):
            st.write(t("teach.files.forget_means"))
            words = t("teach.files.forget_yes")
            st.button(words, "forget", type="primary", on_click=_forget, args=[bench])
    show_inbox("load", t("teach.files.load"), _start_opening, partial(_accept, bench), many=True)


def _offer(
    what: str,
    name: str,
    make_file: Callable[[], bytes] | None,
    mark_saved: Callable[[], None],
) -> None:
    """Show a download button. It reruns nothing, as a rerun would cancel the file being made."""

    def make_and_mark() -> bytes:
        content = make_file() if make_file else b""
        mark_saved()
        return content

    st.download_button(
        t(f"teach.files.{what}"),
        make_and_mark,
        name,
        "application/zip" if name.endswith(".zip") else "application/octet-stream",
        key=f"save-{what}",
        icon=":material/download:",
        on_click="ignore",
        disabled=not make_file,
    )


def _forget(bench: Workbench) -> None:
    forget_everything(bench)
    for name in ("teach-deleted", "training", "paper"):  # these hold samples too
        st.session_state.pop(name, None)


def _show_what_is_unsaved(bench: Workbench) -> None:
    if bench.is_kept:
        return show_note(t("teach.files.kept"))
    unsaved = [t("teach.files.unsaved_model")] if not bench.model_in_a_file else []
    if count := bench.unsaved_samples:
        unsaved.insert(0, t("teach.files.unsaved_samples", count=count))
    if unsaved:
        show_note(" ".join([*unsaved, t("teach.files.unsaved")]), "unsaved")
        _rerun_once_saved(bench, (count, bench.model_in_a_file))
    else:
        show_note(t("teach.files.saved"))


@st.fragment(run_every=SAVED_CHECK_SECONDS)
def _rerun_once_saved(bench: Workbench, shown: tuple[int, bool]) -> None:
    """Rerun the screen once the work is downloaded, to take the warning away."""
    if (bench.unsaved_samples, bench.model_in_a_file) != shown:
        st.rerun()


def _start_opening(upload: Upload) -> workers.Job:
    if upload.name.lower().endswith(".npz"):
        return workers.start(load_model, upload)
    return workers.start(load_samples, upload)


def _accept(bench: Workbench, upload: Upload, content: LetterModel | LoadedSamples) -> str:
    name = upload.name
    if isinstance(content, LetterModel):
        bench.model, bench.model_in_a_file = content, True
        return t("teach.files.model_loaded", file=isolate(name))
    before = len(bench.samples)
    bench.add_saved(content.samples)
    for sample in content.samples.samples:  # they outlive `content`, to which they were charged
        MEMORY.charge(sample, len(sample.png))
    remark = t("teach.files.samples_loaded", file=isolate(name), new=len(bench.samples) - before)
    if content.left_out:
        remark += " " + t("teach.files.left_out", count=len(content.left_out))
    return remark
