"""The rounds of learning on a screen: a button for each, the curve, and the chosen round's story.

The board shows the class's rounds with this, and Teach those of the worksheets.
"""

from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from recognizer.alphabet import DIGITS
from recognizer.teaching.rounds import (
    EXPERIMENTS,
    KINDS,
    ByPupil,
    Round,
    of_one_script,
    score_answers,
    taught_label,
)
from recognizer.teaching.sample_sets import Sample
from recognizer.teaching.scores import Score
from recognizer.web.parts.components import show_clickable
from recognizer.web.parts.labels import choose_letters_or_digits, label_name
from recognizer.web.parts.language import isolate, number, t
from recognizer.web.parts.results import describe_training, sample_html
from recognizer.web.parts.round_chart import chart_html, round_name
from recognizer.web.parts.widgets import note_html, show_error, show_note, wait_for
from recognizer.web.server.round_runner import RoundRunner

SAMPLES_SHOWN = 18  # of those that a round learnt from


def show_round_buttons(runner: RoundRunner, by_pupil: ByPupil, task: Sequence[str] = ()) -> None:
    with st.container(
        key="round-buttons", horizontal=True, gap="xsmall", vertical_alignment="center"
    ):
        _settle_script(runner, by_pupil, task)
        for kind in KINDS:
            st.button(
                t(f"rounds.start.{kind}"),
                f"round-{kind}",
                icon=":material/science:" if kind in EXPERIMENTS else None,
                type="primary" if kind == _next_kind(runner) else "secondary",
                on_click=runner.start,
                args=[kind, by_pupil, task],
            )


def show_curve(runner: RoundRunner, by_pupil: ByPupil) -> None:
    """Show the chart, and beside it the chosen round's story or the training under way."""
    scores, rounds, chosen = runner.scores(by_pupil), runner.rounds, runner.chosen
    with st.container(key="rounds"):
        by_index = {str(index): each for index, each in enumerate(rounds)}
        show_clickable(
            chart_html(rounds, {who: score.accuracy for who, score in scores.items()}, chosen),
            "curve",
            lambda index: setattr(runner, "picked", by_index.get(index)),
        )
        with st.container(key="round-story", gap="xsmall"):
            if job := runner.training:
                if job.done or wait_for(job, describe_training):
                    st.rerun()  # the screen takes the round in as it starts
            elif runner.error:
                show_error(runner.error)
            elif chosen:
                st.html(_story_html(runner, chosen, scores.get(chosen), by_pupil))
            else:
                show_note(t("rounds.none"))


def _next_kind(runner: RoundRunner) -> str | None:
    """The lesson's next round: the one after the furthest that has been run."""
    furthest = max((KINDS.index(each.kind) for each in runner.rounds), default=-1)
    return KINDS[furthest + 1] if furthest + 1 < len(KINDS) else None


def _settle_script(runner: RoundRunner, by_pupil: ByPupil, task: Sequence[str]) -> None:
    """Choose the letters' curve or the digits'. Ask only if the class has written both."""
    labels = {*task, *(each.label for own in by_pupil.values() for each in own.samples)}
    scripts = {label in DIGITS for label in labels}
    if len(scripts) == 1:
        runner.digits = scripts.pop()
    elif scripts:
        choose_letters_or_digits(
            t("teach.train.what"),
            runner.digits,
            partial(setattr, runner, "digits"),
            key="rounds-script",
            label_visibility="collapsed",
        )


def _story_html(
    runner: RoundRunner, chosen: Round, score: Score[Sample] | None, by_pupil: ByPupil
) -> str:
    """Describe a round: what it was given, how it did, and its first training drawings."""
    by_pupil = of_one_script(by_pupil, digits=runner.digits)
    pair = dict(zip(("first", "second"), map(isolate, chosen.swapped), strict=False))
    sentences = [t(f"rounds.means.{chosen.kind}", pupils=len(chosen.pupils), **pair)]
    if score:
        tested = {trial.sample for trial in score.trials}
        testers = sum(not tested.isdisjoint(own.samples) for own in by_pupil.values())
        right = sum(trial.is_right for trial in score.trials)
        sentences.append(t("rounds.tested", right=right, count=len(tested), pupils=testers))
    elif chosen.has_seen(runner.curve.test_pupils(by_pupil)):
        sentences.append(t("rounds.knows_tester"))
    elif runner.reading:
        sentences.append(t("rounds.testing"))
    else:
        sentences.append(t("rounds.tester_gone" if len(by_pupil) > 1 else "rounds.no_tests"))
    if chosen.kind == "one_pupil":
        sentences += _bias_in_words(runner, chosen, by_pupil)
    samples = {each.id: each for own in by_pupil.values() for each in own.samples}
    learnt = [samples[each] for each in chosen.learnt if each in samples]
    learnt.sort(key=lambda each: each.label not in chosen.swapped)
    taught_as = partial(taught_label, swapped=chosen.swapped)
    tiles = [sample_html(s, label_name(taught_as(s.label))) for s in learnt[:SAMPLES_SHOWN]]
    notice = note_html(t("rounds.new_roles")) if runner.has_changed_roles else ""
    return (
        f'<div class="story {chosen.kind}">{notice}<h2>{escape(round_name(chosen))}</h2>'
        + "".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)
        + f'<div class="samples">{"".join(tiles)}</div></div>'
    )


def _bias_in_words(runner: RoundRunner, chosen: Round, by_pupil: ByPupil) -> list[str]:
    """Compare a round's accuracy on the one pupil that it learnt from and on all the rest."""
    answers = runner.answers.get(chosen, {})
    own: list[Sample] = []
    rest: list[Sample] = []
    for pupil, drawings in by_pupil.items():
        (own if pupil in chosen.pupils else rest).extend(drawings.samples)
    on_own, on_rest = score_answers(answers, own), score_answers(answers, rest)
    if not (on_own and on_rest):
        return []
    shares = {"own": number(on_own.accuracy, ".0%"), "rest": number(on_rest.accuracy, ".0%")}
    return [t("rounds.bias", count=len(on_rest.trials), **shares)]
