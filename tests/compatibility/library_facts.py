"""The libraries' part of the interface: C's symbols and layouts, and Python's names."""

import importlib
import inspect
import re
import sys

from command import BUILD, C_LIBRARY, ROOT, has_python_module, run


def c_facts():
    """A structure is one fact, since a program allocates it: even a new member would break that."""
    if not C_LIBRARY.exists():
        return []
    text = (ROOT / "src/capi/hdrbrightness.h").read_text()
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    declarations = re.findall(r"^(?:typedef struct \{.*?^\}|[a-zA-Z][^{;]*?\w)[^;{]*;", text,
                              re.M | re.S)
    symbols = run("nm", "-D", "--defined-only", "--format=just-symbols", C_LIBRARY).stdout.split()
    soname = re.search(r"SONAME.*\[(.*)\]", run("readelf", "-d", C_LIBRARY).stdout)[1]
    return [f"C soname {soname}", *(f"C symbol {symbol}" for symbol in symbols),
            *(f"C declares {' '.join(declaration.split())}" for declaration in declarations)]


def parameter_facts(name, function):
    facts = [f"Python {name}()"]
    for index, each in enumerate(inspect.signature(function).parameters.values()):
        place = f" at {index}" if each.kind < each.VAR_POSITIONAL else ""
        facts.append(f"Python {name} takes {each.replace(annotation=each.empty)}{place}")
    return facts


def python_facts(film):
    if not has_python_module():
        return []
    sys.path.insert(0, str(BUILD / "python"))
    module = importlib.import_module("hdrbrightness")
    facts = [f"Python has {name}" for name in [*module.__all__, "__version__"]
             if hasattr(module, name)]
    for function in [module.measure, module.read_log]:
        facts += parameter_facts(function.__name__, function)
    for name, method in inspect.getmembers(module.Meter, inspect.isfunction):
        if name == "__init__" or not name.startswith("_"):
            facts += parameter_facts(f"Meter.{name}", method)
    result = module.measure(film)
    return [*facts, *(f"Python Result.{name}: {type(value).__name__}"
                      for name, value in vars(result).items()),
            *(f"Python Result.frames[{name}]: {column.dtype.kind}"
              for name, column in result.frames.items()),
            *(f"Python Event field {index} is {name}"
              for index, name in enumerate(module.Event._fields))]
