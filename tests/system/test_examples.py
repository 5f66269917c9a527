"""The programs in docs/examples, and the public header."""

import sys
from pathlib import Path

import pytest
from c_programs import assert_example_reads_the_meta, compile_against_header
from command import ROOT, run

EXAMPLES = ROOT / "docs/examples"


@pytest.mark.parametrize("compiler, language, standard",
                         [("cc", "c", "c99"), ("c++", "c++", "c++11")])
def test_the_header_compiles_alone(compiler, language, standard):
    Path("only").write_text("#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>\n")
    compile_against_header(compiler, "-x", language, f"-std={standard}", "-pedantic", "-c", "only")


def test_c_reads_the_meta(film):
    assert_example_reads_the_meta(EXAMPLES / "read_meta.c", film)
    assert run("./read_meta", "missing.mp4", status=1).stderr


def test_python_reads_the_bus(film):
    lines = run(sys.executable, EXAMPLES / "read_bus.py", film).stdout.splitlines()
    assert [line.split(",")[0] for line in lines] == [
        "frame 100: brighter", "frame 175: darker", "250 frames"]
