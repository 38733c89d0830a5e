from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer import read_letter
from recognizer.letter.answers import ALL_FORMS
from recognizer.letter.filters import VIEW, WIRING, apply_filters
from recognizer.letter.model_file import shipped_model
from recognizer.letter.networks import PATCH_STEP, occlusion_sensitivity, softmax
from recognizer.letter.resolve import choose_best, resolve
from recognizer.training.letters.fitting import FilterRecipe
from recognizer.training.letters.rebuild import JOINED_ODDS, favour_isolated
from tests.letters import KHE, grey_of, quickly

RESULT = read_letter(grey_of(KHE))


def test_the_forms_of_a_letter_count_together():
    chances = np.zeros(len(ALL_FORMS.labels))
    for label, chance in {"ف": 0.4, "ـغـ": 0.35, "غـ": 0.25}.items():
        chances[ALL_FORMS.index_of(label)] = chance
    decision = choose_best(chances, ALL_FORMS)
    assert (decision.letter, decision.form) == ("غ", "medial")
    assert decision.confidence == pytest.approx(0.6)


@quickly
@given(st.integers(0, 10**6), st.floats(0, 30))
def test_the_first_opinion_is_overruled_only_if_the_answer_is_another(seed, sureness):
    rng, networks = np.random.default_rng(seed), RESULT.networks

    def at_random(activity):
        return replace(activity, scores=softmax(sureness * rng.normal(size=activity.scores.shape)))

    roles = ("group_network", "dot_network", "letter_network", "second_network")
    networks = replace(networks, **{role: at_random(getattr(networks, role)) for role in roles})
    decision, votes = resolve(networks, shipped_model())
    assert votes.overruled == (decision.letter != votes.first.letter)
    assert votes.first == resolve(replace(networks, second_network=None), shipped_model())[0]


def test_favouring_isolated_letters_lowers_the_odds_of_joined_forms_alone():
    favoured = read_letter(grey_of(KHE), model=favour_isolated(shipped_model()))
    gains = favoured.networks.second_network.scores / RESULT.networks.second_network.scores
    isolated, other, joined = (gains[ALL_FORMS.index_of(label)] for label in ("خ", "غ", "خـ"))
    assert other == pytest.approx(isolated, rel=0.01)
    assert joined == pytest.approx(JOINED_ODDS * isolated, rel=0.01)


def test_the_dot_rule_asks_no_second_opinion():
    assert RESULT.votes.second.letter == "خ"
    assert read_letter(grey_of(KHE), dots="rule").votes is None


def test_hiding_the_dot_costs_and_hiding_paper_does_not():
    view = RESULT.stages.view
    losses = occlusion_sensitivity(shipped_model(), view, "خ")
    row, column = np.argwhere(view > 128)[0] // PATCH_STEP  # the highest ink is the dot
    assert losses[row, column] > 0.3
    assert losses[0, -1] < 0.001


def test_the_filters_agree_with_pytorch():
    torch = pytest.importorskip("torch")
    from recognizer.training.letters import second_opinion

    torch.manual_seed(0)
    network = second_opinion.build_network(FilterRecipe((3, 4, 5, 6, 7, 8), 9, 1), 5)
    views = torch.randint(256, (6, 1, VIEW, VIEW))
    for _ in range(30):  # so that the normalisations have something to merge
        network(views / 255)
    model = second_opinion.with_weights_of(network, shipped_model())
    scores = model.second_network.run(
        apply_filters(model.filters, views[:, 0].numpy()).features
    ).scores
    assert scores.std(axis=0).max() > 0.02
    assert np.allclose(scores, network(views / 255).softmax(dim=1).detach(), atol=0.005)
    assert second_opinion.wiring_file() == WIRING.read_bytes()
