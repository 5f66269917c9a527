"""Uses the Python module that is installed under a prefix, in an empty folder: PREFIX"""

import subprocess
import sys
from pathlib import Path

import hdrbrightness
import numpy as np

HALF_SIGNAL_IL = 6.527  # PQ's 0.5 is 92.25 cd/m²

folder = Path(hdrbrightness.__file__).parent
assert folder.is_relative_to(sys.argv[1]), folder
assert (folder / "py.typed").exists() and (folder / "_engine.pyi").exists()

meter = hdrbrightness.Meter(transfer="pq", primaries="bt2020", frame_rate=25)
assert abs(meter.feed(np.full((8, 8, 3), 0.5))["il"] - HALF_SIGNAL_IL) < 0.001

subprocess.run("ffmpeg -v error -y -f lavfi -i testsrc2=s=64x64:d=1 -c:v ffv1 a.mkv".split(),
               check=True)
result = hdrbrightness.measure("a.mkv")
assert len(result.frames["il"]) == 25 and "<canvas" in result.html
print(f"{folder}: {result}")
