import os
import sys

import pytest
from command import BUILD, C_LIBRARY, ROOT, run

sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")


@pytest.fixture(scope="session")
def c_library():
    if not C_LIBRARY.exists():
        pytest.skip("the C library is not built")
    return C_LIBRARY


@pytest.fixture(scope="session")
def meter_avframe(c_library, tmp_path_factory):
    """The manual's example, compiled."""
    program = tmp_path_factory.mktemp("example") / "meter_avframe"
    ffmpeg = run("pkg-config", "--cflags", "--libs", "libavformat", "libavcodec", "libavutil"
                 ).stdout.replace("-I", "-isystem").split()
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/src/capi",
        ROOT / "docs/examples/meter_avframe.c", "-o", program, f"-L{c_library.parent}",
        f"-Wl,-rpath,{c_library.parent}", "-lhdrbrightness", *ffmpeg)
    return program
