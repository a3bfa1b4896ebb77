import os
from pathlib import Path

# Before numba loads: a stray index must fail a test, not read other memory. Checked code gets
# its own cache, because numba's does not tell the two apart.
os.environ["NUMBA_BOUNDSCHECK"] = "1"
os.environ["NUMBA_CACHE_DIR"] = str(Path(__file__).parents[1] / ".cache" / "numba-checked")
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import gpiozero
import pytest
from gpiozero.pins.mock import MockFactory, MockPWMPin
from hypothesis import settings

from bench.photos import SHARED_PHOTOS, photo_sets

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    """Keeps every test away from the developer's own catalog and speaker."""
    monkeypatch.setenv("BLADE_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / ".asoundrc").write_text("pcm.!default { type null }")
    return tmp_path / "data"


@pytest.fixture(scope="session")
def photos():
    if not SHARED_PHOTOS.is_dir():
        pytest.skip("the reference photos are not in ../shared/photos")
    return photo_sets(SHARED_PHOTOS)


@pytest.fixture(scope="session")
def product_samples():
    if not (folder := SHARED_PHOTOS.with_name("products")).is_dir():
        pytest.skip("the product samples are not in ../shared/products")
    return folder


@pytest.fixture
def pins(monkeypatch):
    factory = MockFactory(pin_class=MockPWMPin)
    monkeypatch.setattr(gpiozero.Device, "pin_factory", factory)
    yield factory
    factory.reset()
