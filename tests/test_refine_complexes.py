"""`refine=True` on several chains: their order does not matter, and wrong pairing shows."""

import itertools

import numpy as np
import pytest

import rlscontact
from families import family, predict_quietly
from simulate import GAP, simulate
from test_refine import refined

LENGTHS = [31, 40, 33]
CHAINS = np.split(np.arange(sum(LENGTHS)), np.cumsum(LENGTHS)[:-1])


@pytest.fixture(scope="module")
def sandwich():
    """Two sheets of 40 residues each, which covary where they touch."""
    return simulate(80, 1500)


def between(prediction):
    return prediction.probabilities[:40, 40:]


def planted_between(sandwich):
    pairs = np.sort(list(sandwich.planted)) - 1
    i, j = pairs[(pairs[:, 0] < 40) & (pairs[:, 1] >= 40)].T
    return i, j - 40


def with_unpaired_rows(codes, paired):
    first, second = codes.copy(), codes.copy()
    first[:, 40:] = second[:, :40] = GAP
    return np.concatenate([codes[:paired], first, second])


@pytest.mark.parametrize("order", list(itertools.permutations(range(3)))[1:])
def test_the_order_of_the_chains_does_not_matter(order):
    codes = simulate(sum(LENGTHS), 200).codes
    columns = np.concatenate([CHAINS[k] for k in order])
    # Weights are the paper's, whose K3 windows run across the joints. Hamming's have no order.
    expected = refined(codes, chain_lengths=LENGTHS, weighting="hamming")
    turned = refined(
        codes[:, columns], chain_lengths=[LENGTHS[k] for k in order], weighting="hamming"
    )
    np.testing.assert_allclose(turned.scores, expected.scores[np.ix_(columns, columns)], atol=1e-3)


def test_the_joint_is_no_contact(sandwich):
    codes = np.hstack([sandwich.codes[:, :40], family(1500, 40)])
    assert refined(codes, chain_lengths=[40, 40]).probabilities[39, 40] < 0.1
    assert refined(codes).probabilities[39, 40] > 0.9


@pytest.mark.parametrize("paired", [None, 600])
def test_rows_that_are_rightly_paired_show_the_interface(sandwich, paired):
    codes = sandwich.codes if paired is None else with_unpaired_rows(sandwich.codes, paired)
    found = between(refined(codes, chain_lengths=[40, 40]))
    assert np.median(found[planted_between(sandwich)]) > 0.5
    assert np.median(found) < 0.05


def test_rows_that_are_wrongly_paired_or_unpaired_give_low_probabilities(sandwich):
    right = refined(sandwich.codes, chain_lengths=[40, 40])
    shuffled = sandwich.codes.copy()
    shuffled[:, 40:] = np.random.default_rng(0).permutation(shuffled[:, 40:])
    for codes in shuffled, with_unpaired_rows(sandwich.codes, 1):
        wrong = refined(codes, chain_lengths=[40, 40])
        assert between(wrong).max() < 0.3
        assert wrong.interaction() < right.interaction() - 2
        assert wrong.top(10, pairs="within")["probability"].min() > 0.5


@pytest.mark.parametrize("solver", ["ldlt", "dual", "lowrank"])
def test_unpaired_blocks_serve_the_chains_and_leave_the_interface_alone(sandwich, solver):
    options = {"chain_lengths": [40, 40], "solver": solver}
    alone = refined(sandwich.codes[:100], **options)
    codes = with_unpaired_rows(sandwich.codes[:800], 100)
    mixed = refined(codes, **options)
    np.testing.assert_array_equal(between(mixed), between(alone))
    np.testing.assert_array_equal(mixed.scores, mixed.scores.T)
    assert mixed.interaction() == alone.interaction()
    i, j = (np.array([pair for pair in sandwich.planted if max(pair) <= 40]) - 1).T
    assert mixed.probabilities[i, j].mean() > alone.probabilities[i, j].mean() + 0.1
    np.testing.assert_array_equal(mixed.raw_scores, predict_quietly(codes, **options).raw_scores)
    assert list(mixed.timings) == list(alone.timings)


def test_rows_of_any_two_chains_count_as_paired():
    codes = simulate(sum(LENGTHS), 300).codes.copy()
    codes[100:150, CHAINS[0]] = codes[150:200, CHAINS[1]] = GAP
    codes[200:, : CHAINS[2][0]] = GAP
    mixed, alone = (refined(rows, chain_lengths=LENGTHS).scores for rows in (codes, codes[:200]))
    chain = np.repeat(range(3), LENGTHS)
    across = chain != chain[:, None]
    np.testing.assert_array_equal(mixed[across], alone[across])


@pytest.mark.parametrize("options", [{"max_sequences": 300}, {"weighting": np.arange(900) % 3}])
def test_the_interface_rests_on_the_paired_rows_that_were_used(sandwich, options):
    codes = with_unpaired_rows(sandwich.codes[:300], 300)
    mixed = refined(codes, chain_lengths=[40, 40], **options)
    used = np.flatnonzero(mixed.weights[:300])
    weighting = options["weighting"][used] if "weighting" in options else "k3"
    alone = refined(codes[used], chain_lengths=[40, 40], weighting=weighting)
    assert len(used) <= 200
    np.testing.assert_array_equal(mixed.scores[:40, 40:], alone.scores[:40, 40:])


@pytest.mark.parametrize("solver", ["ldlt", "dual", "lowrank"])
def test_without_a_paired_row_the_queries_stand_in(sandwich, solver):
    none, queries = (
        refined(with_unpaired_rows(sandwich.codes[:200], n), chain_lengths=[40, 40], solver=solver)
        for n in (0, 1)
    )
    np.testing.assert_array_equal(between(none), between(queries))
    assert between(none).max() < 0.3


def test_the_estimate_counts_the_second_pass_only_where_it_runs(sandwich):
    def plans(codes):
        return (rlscontact.estimate(codes, chain_lengths=[40, 40], refine=r) for r in (False, True))

    codes = with_unpaired_rows(sandwich.codes[:300], 300)
    plain, once = plans(codes[:330])
    assert once.seconds == plain.seconds
    plain, twice = plans(codes)
    assert twice.seconds > plain.seconds
    refined(codes, chain_lengths=[40, 40], max_memory=twice.peak_memory)
    with pytest.raises(MemoryError):
        refined(codes, chain_lengths=[40, 40], max_memory=twice.peak_memory - 1)


@pytest.mark.parametrize("lengths", [[1, 1], [1, 20, 1], [2] * 12, [3, 1, 4, 1, 5]])
def test_chains_of_any_size_give_probabilities(lengths):
    probabilities = refined(family(30, sum(lengths)), chain_lengths=lengths).probabilities
    assert ((probabilities >= 0) & (probabilities <= 1)).all()


def test_the_rows_of_other_chains_are_not_taken_for_gaps(sandwich):
    codes = with_unpaired_rows(sandwich.codes, 1)[np.r_[:60, 1501:3001]]
    with pytest.warns(rlscontact.AlignmentWarning) as caught:
        result = rlscontact.predict(codes, chain_lengths=[40, 40], refine=True)
    assert ["rows are paired" in str(warning.message) for warning in caught] == [True]
    assert result.profile[:40, GAP].min() > 0.9


def test_a_short_chain_warns(sandwich):
    with pytest.warns(rlscontact.AlignmentWarning, match="one of these has 12"):
        rlscontact.predict(sandwich.codes, chain_lengths=[68, 12], refine=True)
