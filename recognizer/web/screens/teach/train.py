"""Step 2: train from nothing or adapt the shipped model, and watch the loss fall."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from recognizer.errors import RecognizerError
from recognizer.teaching import adapting
from recognizer.teaching.adapting import FEATURE_NAMES, HIDDEN_SIZES, Taught
from recognizer.web.parts.labels import choose_letters_or_digits
from recognizer.web.parts.language import number, t
from recognizer.web.parts.results import describe_training, show_results
from recognizer.web.parts.widgets import choose, show_error, wait_for
from recognizer.web.parts.workbench import Workbench
from recognizer.web.server import workers
from recognizer.web.shell import open_screen

WAYS = ("nothing", "adapt")


@dataclass
class Training:
    way: str = WAYS[0]
    features: tuple[str, ...] = FEATURE_NAMES
    hidden: int = 32
    digits: bool = False  # which model is trained
    job: workers.Job[Taught] | None = None
    taught: Taught | None = None
    error: RecognizerError | None = None

    def start(self, bench: Workbench) -> None:
        """Start training in a worker. A job that was still running is dropped, which stops it."""
        from_nothing = partial(
            adapting.train_from_nothing, features=self.features, hidden=self.hidden
        )
        train: Callable[..., Taught] = adapting.adapt if self.way == "adapt" else from_nothing
        train = partial(train, digits=self.digits)
        self.job, self.error = workers.start(train, bench.samples, on_epoch=workers.report), None

    def finish(self, job: workers.Job[Taught], bench: Workbench) -> None:
        self.job = None
        try:
            self.taught = job.result()
            bench.model, bench.model_in_a_file = self.taught.model, False
        except RecognizerError as error:
            self.error = error


def show(bench: Workbench) -> None:
    training: Training = st.session_state.setdefault("training", Training())
    _settle_script(training, bench)
    _show_choices(training)
    st.button(
        t("teach.train.start"),
        "train",
        icon=":material/play_arrow:",
        type="primary",
        on_click=training.start,
        args=[bench],
        disabled=not bench.samples,
    )
    with st.container(key="results"):
        if job := training.job:
            if wait_for(job, describe_training):
                training.finish(job, bench)
                st.rerun()  # the header has to know that there is a model to save
            return
        if training.error:
            show_error(training.error)
        if training.taught and training.taught.model is bench.model:
            show_results(training.taught)
        words, icon = t("teach.train.use"), ":material/stylus_note:"
        if bench.model and st.button(words, "use-model", icon=icon, type="primary"):
            bench.reader = "own"
            open_screen("letter", draw="digit" if bench.model.reads_digits else "letter")


def _settle_script(training: Training, bench: Workbench) -> None:
    """Choose whether letters or digits are trained. Ask only if there are samples of both."""
    kinds = [digits for digits in (False, True) if adapting.only(bench.samples, digits=digits)]
    if len(kinds) == 1:
        training.digits = kinds[0]
    elif kinds:
        pick = partial(setattr, training, "digits")
        choose_letters_or_digits(t("teach.train.what"), training.digits, pick, key="what")


def _show_choices(training: Training) -> None:
    choose(
        st.radio,
        t("teach.train.way"),
        WAYS,
        training.way,
        partial(setattr, training, "way"),
        key="way",
        format_func=lambda way: t(f"teach.train.{way}"),
        captions=[t(f"teach.train.{way}.means") for way in WAYS],
        label_visibility="collapsed",
    )
    if training.way == "adapt":  # the shipped model's features and sizes are settled
        return
    with st.container(horizontal=True, gap="medium"):
        choose(
            st.pills,
            t("teach.train.features"),
            FEATURE_NAMES,
            list(training.features),
            lambda names: setattr(training, "features", tuple(names)),
            key="features",
            format_func=lambda name: t(f"teach.train.feature.{name}"),
            selection_mode="multi",
            wrap=True,
        )
        choose(
            st.pills,
            t("teach.train.hidden"),
            HIDDEN_SIZES,
            training.hidden,
            partial(setattr, training, "hidden"),
            key="hidden",
            format_func=number,
            required=True,
            wrap=True,
        )
