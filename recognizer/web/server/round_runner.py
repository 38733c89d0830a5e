"""Rounds of learning in the background: training them, and having their models read the drawings.

The class has one runner, which all of the teacher's screens share. Teach has one for worksheets.
"""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from recognizer.errors import RecognizerError
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import LetterModel
from recognizer.teaching.adapting import Progress
from recognizer.teaching.rounds import (
    Answers,
    ByPupil,
    Curve,
    Round,
    RoundKind,
    RoundPlan,
    is_for,
    of_one_script,
    plan_round,
    read_samples,
    score_answers,
    train_round,
)
from recognizer.teaching.sample_sets import Sample
from recognizer.teaching.scores import Score
from recognizer.web.server import workers
from recognizer.web.server.workers import Job

READ_AT_ONCE = 300  # drawings in one job, so that the next round need not wait long for a worker
Contestant = Round | None  # None is the shipped model


@dataclass(eq=False)
class RoundRunner:
    curve: Curve = field(default_factory=Curve)
    picked: Round | None = None  # on the chart
    digits: bool = False  # which of the two curves is on show
    answers: dict[Contestant, Answers] = field(default_factory=dict)
    training: Job[tuple[Round, Answers]] | None = None
    reading: Job[list[Answers]] | None = None
    being_read_by: Sequence[Round] = ()
    has_failed_to_read: bool = False  # then it is not tried again until the next round
    has_changed_roles: bool = False  # for the last round, as a tester or a learner was lacking
    error: RecognizerError | None = None  # of the last round or job
    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def rounds(self) -> list[Round]:
        """The rounds of the curve that is on show: the letters', or the digits'."""
        return [each for each in self.curve.rounds if each.model.reads_digits == self.digits]

    @property
    def chosen(self) -> Round | None:
        """The round that was picked on the chart, or else the newest."""
        rounds = self.rounds
        return self.picked if self.picked in rounds else next(reversed(rounds), None)

    @property
    def state(self) -> tuple[object, ...]:
        """A value that changes whenever a screen that shows the rounds is out of date."""
        jobs = [job and job.done for job in (self.training, self.reading)]
        answered = sum(len(own) for own in self.answers.copy().values())
        return id(self.chosen), self.digits, id(self.error), answered, *jobs

    def start(self, kind: RoundKind, by_pupil: ByPupil, task: Iterable[str] = ()) -> None:
        """Start training a round. One that was still training is dropped, which stops it."""
        by_pupil = of_one_script(by_pupil, digits=self.digits)
        with self.lock:
            placed, self.error = self.curve.with_pupils(by_pupil), None
            curve = placed.with_both_roles(by_pupil)
            try:
                plan = plan_round(kind, curve, by_pupil, digits=self.digits, task=task)
            except RecognizerError as error:
                self.error = error.with_traceback(None)
                return
            self.curve, self.has_failed_to_read = curve, False
            self.has_changed_roles = curve != placed
            tests = curve.tests(by_pupil)
            self.training = workers.start(train_and_test, plan, tests, workers.report)

    def update(self, by_pupil: ByPupil) -> Round | None:
        """Take in what the jobs have finished, and have new drawings read. Gives a new round."""
        with self.lock:
            new = None
            try:
                self._take_answers()
                new = self._take_round()
            except RecognizerError as error:
                self.error = error.with_traceback(None)
            if not (self.training or self.reading):
                self._read_what_is_unread(by_pupil)
            return new

    def scores(self, by_pupil: ByPupil) -> dict[Contestant, Score[Sample]]:
        """Score the shipped model and the rounds on show, on the same drawings in unseen hands."""
        by_pupil = of_one_script(by_pupil, digits=self.digits)
        tests, testers = self.curve.tests(by_pupil), self.curve.test_pupils(by_pupil)
        fair = [each for each in self.rounds if not each.has_seen(testers)]
        answers = {who: self.answers.get(who, {}) for who in (None, *fair)}
        tests = [each for each in tests if all(each.id in own for own in answers.values())]
        return {who: score for who, own in answers.items() if (score := score_answers(own, tests))}

    def _take_round(self) -> Round | None:
        if not ((job := self.training) and job.done):
            return None
        self.training = None
        new, answers = job.result()
        self.curve, self.picked = self.curve.with_round(new), new
        kept = {who: self.answers.get(who, {}) for who in (None, *self.curve.rounds)}
        self.answers = kept | {new: answers}
        return new

    def _take_answers(self) -> None:
        if (job := self.reading) and job.done:
            self.reading, self.has_failed_to_read = None, job.future.exception() is not None
            for who, answers in zip((None, *self.being_read_by), job.result(), strict=True):
                self.answers[who] = self.answers.get(who, {}) | answers

    def _read_what_is_unread(self, by_pupil: ByPupil) -> None:
        """Start a job that reads new drawings. The testers' come first: the chart needs them."""
        rounds = self.curve.rounds
        if self.has_failed_to_read:
            return

        def is_unread(sample: Sample) -> bool:
            own = [each for each in rounds if is_for(each.model, sample)]
            return bool(own) and any(sample.id not in self.answers.get(r, {}) for r in (None, *own))

        everything = (each for own in by_pupil.values() for each in own.samples)
        in_order = dict.fromkeys([*self.curve.tests(by_pupil), *everything])
        if unread := list(filter(is_unread, in_order))[:READ_AT_ONCE]:
            models, self.being_read_by = [each.model for each in rounds], rounds
            self.reading = workers.start(read_beside_shipped, models, unread)


def train_and_test(
    plan: RoundPlan, tests: list[Sample], on_epoch: Callable[[Progress], None]
) -> tuple[Round, Answers]:
    """Train a round, and have it read the test drawings. Runs in a worker process."""
    new = train_round(plan, on_epoch)
    return new, read_samples([new.model], tests)[0]


def read_beside_shipped(models: list[LetterModel], samples: list[Sample]) -> list[Answers]:
    """The shipped models' answers, then those of each model. Runs in a worker process."""
    shipped = [shipped_model(), shipped_model(digits=True)]
    letters, digits, *others = read_samples([*shipped, *models], samples)
    return [letters | digits, *others]
