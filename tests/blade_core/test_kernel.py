"""Compiled code is kept on a card that can lose power, or fill up."""

import errno
import runpy

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

SOURCE = """
from blade_core.image.kernel import kernel

@kernel
def doubled(number):
    return 2 * number
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Each call is like a new start of the scanner, and tells whether it had to compile."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (source := tmp_path / "doubling.py").write_text(SOURCE)

    def has_to_compile():
        doubled = runpy.run_path(str(source), run_name="__main__")["doubled"]
        assert doubled(21) == 42
        return not doubled.stats.cache_hits

    return has_to_compile


@pytest.mark.parametrize(("suffix", "kept_bytes"), [("nbi", 0), ("nbc", 0), ("nbc", 4096)])
def test_a_file_that_was_cut_short_is_compiled_again_once(start, tmp_path, suffix, kept_bytes):
    assert start()
    (file,) = tmp_path.glob(f"cache/*/*.{suffix}")
    file.write_bytes(file.read_bytes()[:kept_bytes])
    assert start()
    assert not start()


def test_a_full_card_does_not_stop_it_running(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert start()
