"""The Python module of this build. If it is there, failing to import it is an error."""

import importlib

import pytest
from command import has_python_module


def import_or_skip():
    if not has_python_module():
        pytest.skip("the Python module is not built", allow_module_level=True)
    return importlib.import_module("hdrbrightness")
