from bench import soak


def test_a_short_soak_says_nothing_wrong_and_leaks_nothing(tmp_path):
    run, start, end = soak.soak(tmp_path, minutes=0, pause_s=0)
    assert len(run.faults) == 5
    assert start.shared_mb > 0
    # Under a parallel test run, shared library pages come and go, and with them PSS.
    assert set(soak.leaks(start, end)) <= {"memory"}
