"""The doctor's check of print reading. Its other checks are tested beside their parts."""

from types import SimpleNamespace

import blade_core
from device.runtime.doctor import examine


def print_finding(folder):
    return next(each for each in examine(folder, "pi") if each.part == "print")


def test_the_print_engine_reads_the_test_card(data_dir):
    finding = print_finding(data_dir)
    assert finding.ok
    assert finding.detail.startswith("onnxruntime ")


def test_an_engine_that_does_not_load_needs_mending(data_dir, monkeypatch):
    def unavailable(*arguments, **options):
        raise blade_core.PrintUnavailableError("its model is missing")

    monkeypatch.setattr(blade_core, "read_print", unavailable)
    finding = print_finding(data_dir)
    assert (finding.needs_repair, finding.detail) == (True, "its model is missing")
    assert "Barcodes work without it" in finding.remedy


def test_an_engine_that_loads_but_misreads_needs_mending(data_dir, monkeypatch):
    page = SimpleNamespace(headline="8ak3d")
    monkeypatch.setattr(blade_core, "read_print", lambda *arguments, **options: page)
    finding = print_finding(data_dir)
    assert (finding.needs_repair, finding.detail) == (True, "it read a test card as '8ak3d'")
