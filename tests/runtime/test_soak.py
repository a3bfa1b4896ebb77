from bench.live import soak
from bench.scenes.groceries import GROCERIES


def test_a_short_soak_says_nothing_wrong_and_leaks_nothing(tmp_path):
    run, start, end = soak.soak(tmp_path, minutes=0, pause_s=0)
    assert len(run.faults) == 5
    assert run.scans.keys() == GROCERIES.keys()
    assert start.shared_mb > 0
    assert soak.leaks(start, end) == []
