"""What programs may rely on for good. A name can be added here, but never taken away."""

import ast
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PUBLIC = {
    "clinic": "Patient Plan Repetition RoundLog RoundRecord SessionLog Store write_export write_report",
    "clinic.handover": "LogImport PlanImport import_log_file import_plan_file write_log_file write_plan_file",
    "exo": "Glove GloveState Movement Prescription open_glove",
    "game": "",
    "game.levels": "Level Piece check_level load_level shipped_levels",
    "myosphere": "main",
    "recognizer": "BUILT_IN_GESTURES GestureEvent REST Recording UserError",
    "recognizer.calibration": "Calibration CalibrationStore",
    "recognizer.live": "GestureStream Recognizer",
    "recognizer.recordings": "read_recording write_recording",
    "recognizer.sources": "ArmSource ArmTraits MyoArmband Replay SimulatedArm Source SourceStatus",
}


@pytest.mark.parametrize("package", PUBLIC)
def test_each_public_name_is_there(package):
    module = importlib.import_module(package)
    assert sorted(module.__all__) == PUBLIC[package].split()
    assert all(hasattr(module, name) for name in module.__all__)


def test_nothing_else_is_made_public():
    def declares_names(path):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        return any(isinstance(node, ast.Name) and node.id == "__all__" for node in nodes)

    sources = [path for package in PUBLIC if "." not in package for path in (ROOT / package).rglob("*.py")]
    declaring = {path for path in sources if declares_names(path)}
    assert declaring == {ROOT.joinpath(*package.split("."), "__init__.py") for package in PUBLIC}
