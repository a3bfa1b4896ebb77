import numpy as np
import pytest

from blade_core.image.images import as_gray
from blade_core.locate.features import weights
from blade_core.locate.features.score import Features, weighted_sum
from blade_core.locate.features.weights import Term
from blade_core.warm_up import region_of, warm_up_pictures

BARS = as_gray(warm_up_pictures()[-1])
ROI = region_of(BARS)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (Term("x", 2.0, 0, 4), 0.5),
        (Term("x", 2.0, 4, 0), 1.5),
        (Term("x", 2.0, 2, 4), 0.0),
        (Term("x", 2.0, -1, 0), 2.0),
        (Term("x", 2.0, 0, 4, times=Term("x", 1.0, 0, 2)), 0.25),
        (Term("x", 2.0, 0, 4, shift=Term("x", -2.0, 0, 1)), 1.0),
    ],
)
def test_a_term_is_a_weighted_and_clamped_ramp(term, expected):
    assert weighted_sum([term], Features(BARS, ROI, x=1.0)) == expected


def test_features_past_the_limit_are_never_measured():
    features = Features(BARS, ROI)
    terms = [Term("edges", 3.0, 0, 1), Term("stripes", 3.0, 0, 1)]
    assert weighted_sum(terms, features, limit=3.0) == 3.0
    assert "stripes" not in features
    assert weighted_sum(terms, features) == 6.0


@pytest.mark.parametrize("terms", [weights.FAR, weights.DEGRADED, weights.CONFIRMATION])
def test_penalties_name_real_features_and_only_add_so_that_stopping_early_is_safe(terms):
    assert np.isfinite(weighted_sum(terms, Features(BARS, ROI, is_doubtful=False)))
    assert all(term.weight > 0 for term in terms)
