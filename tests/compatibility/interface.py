"""Lists the public interface of a build: interface.py FILM > tests/fixtures/interface-VERSION.json

It runs in an empty folder, with the tests' environment, on the video that their `film` fixture
makes.
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from command_facts import command_facts  # noqa: E402
from element_facts import element_facts  # noqa: E402
from library_facts import c_facts, python_facts  # noqa: E402


def interface(film):
    """One line of text for each thing that a user may rely on."""
    return sorted({*element_facts(film), *command_facts(film), *c_facts(), *python_facts(film)})


if __name__ == "__main__":
    print(json.dumps(interface(sys.argv[1]), indent=0, ensure_ascii=False))
