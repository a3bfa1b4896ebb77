from contextlib import closing

import pytest

from tests.support.fakes.boards import Board


@pytest.fixture
def board(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with closing(Board(monkeypatch, tmp_path / "dev")) as board:
        yield board
