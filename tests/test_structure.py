"""Rules about the code itself."""

import ast
import importlib
import pkgutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from numba.core.dispatcher import Dispatcher

import blade_core

ROOT = Path(__file__).parents[1]
PACKAGES = ("blade_core", "device", "hw")


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("blade_core", {"device", "hw", "time", "os", "pathlib", "multiprocessing"}),
        ("hw", {"device", "blade_core"}),
    ],
)
def test_layers_keep_to_themselves(package, forbidden):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                name = getattr(node, "module", None) or node.names[0].name
                assert name.split(".")[0] not in forbidden, path


def test_kernels_use_nothing_from_other_files_because_the_cache_would_go_stale():
    kernels = 0
    for found in pkgutil.walk_packages(blade_core.__path__, "blade_core."):
        module = importlib.import_module(found.name)
        imported = {
            alias.name
            for node in ast.parse(Path(module.__file__).read_text()).body
            if isinstance(node, ast.ImportFrom) and node.module.startswith("blade_core")
            for alias in node.names
        }
        for kernel in vars(module).values():
            if isinstance(kernel, Dispatcher) and kernel.__module__ == module.__name__:
                kernels += 1
                assert not imported & set(kernel.py_func.__code__.co_names), kernel
    assert kernels > 10


def test_warming_up_compiles_every_kernel_that_scanning_uses(tmp_path):
    """Compiling in mid-scan would stall a Pi for so long that its worker is taken for hung."""
    code = """
import gc, numba, numpy, pathlib, sys
from bench.scenes.groceries import GROCERIES
from bench.scenes.rendered import hazard
from blade_core import Region
from blade_core.text.digits.reading import read_digits
from hw.buttons import Button
from tests.support.handheld import Handheld

def compiled():
    kernels = (each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher)
    return {(each.__name__, signature) for each in kernels for signature in each.signatures}

scanner = Handheld(pathlib.Path(sys.argv[1]))
warmed = compiled()
torn = GROCERIES["torn rice"].frame(0)
assert read_digits(torn, Region((750, 630), (1500, 575), 1.0, 340))
scanner.hold(Button.SCAN)
for seed in range(30):
    scanner.show(numpy.kron(hazard(seed)[1].shoot(), numpy.ones((2, 2), "uint8")), seconds=0.3)
print(compiled() - warmed)
"""
    assert (
        subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True, cwd=ROOT)
        == "set()\n"
    )


def test_the_process_that_makes_sound_loads_no_image_library():
    code = "import sys, device.runtime.daemon; print({'numba', 'cv2', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_firmware_has_at_most_four_loose_modules():
    loose = {path.name for path in (ROOT / "device").glob("*.py")} - {"__init__.py"}
    assert 0 < len(loose) <= 4


def test_no_conditional_expression_is_nested_in_another():
    folders = ("bench", "blade_core", "device", "hw", "tests")
    nested = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for folder in folders
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.IfExp)
        and sum(isinstance(inner, ast.IfExp) for inner in ast.walk(node)) > 1
    ]
    assert nested == []


def test_no_folder_has_more_than_sixteen_modules():
    folders = Counter(
        path.parent.relative_to(ROOT)
        for top in (*PACKAGES, "bench", "scripts", "tests")
        for path in (ROOT / top).rglob("*.py")
        if path.name != "__init__.py"
    )
    assert {folder: count for folder, count in folders.items() if count > 16} == {}


def test_a_public_class_name_means_one_thing():
    names = Counter(
        node.name
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []
