"""tools/fit_curves.py makes the constants that the kernels use."""

import re
import sys

import numpy as np
import pytest
from command import ROOT
from model import pq_nits

sys.path.insert(0, str(ROOT / "tools"))
from fit_curves import FITS  # noqa: E402

NUMBER = r"-?\d+\.\d+(?:e-?\d+)?"
FORMULAS = (ROOT / "src/pixels/curve_formulas.h").read_text()
V = np.linspace(0, 1, 30_001) ** 2
UPPER = 0.5 + V / 2
PQ_NITS = pq_nits(64 + 876 * V)
HLG_LIGHT = (np.exp((UPPER - 0.559910729529562) / 0.17883277) + 0.28466892) / 12


def constants_in_source(table, names):
    if table.startswith("fast_"):
        source = (ROOT / "src/pixels/vector_ops-inl.h").read_text()
        body = re.search(rf"Floats {table}\(.*?\n}}", source, re.S)[0]
        return [[float(text) for text in re.findall(r"splat\((-?\d\.\d{6,})\)", body)][::-1]]
    body = re.search(rf"\b{table} ?{{.*?}};\n(?!  )", FORMULAS, re.S)[0]
    values = [re.search(rf"\b{name}(?: = )?({{[^}}]*|{NUMBER})", body)[1] for name in names]
    return [list(map(float, re.findall(NUMBER, text))) for text in values]


def monic(coefficients, x):
    return np.polyval([1, *coefficients[::-1]], x)


def ratio_errors(nits, floor, sign):
    def errors(scale, peak, lift, offset, numerator, denominator):
        x = V * scale
        root = x * (x + offset + sign * monic(numerator, x) / monic(denominator, x))
        return ((root + np.minimum(x, lift)) ** 2 / peak * nits[-1] - nits) / (nits + floor)
    return errors


def hlg_errors(scale, polynomial):
    u = (UPPER - 0.5) * scale
    return ((UPPER * scale + u**2 * monic(polynomial, u)) / scale) ** 2 / 3 / HLG_LIGHT - 1


def log2_errors(factors):
    m = np.linspace(0.5**0.5, 2**0.5, 10_001) - 1
    return m * np.polyval(factors[::-1], m) - np.log2(1 + m)


def exp2_errors(factors):
    f = np.linspace(-0.5, 0.5, 10_001)
    return (1 + f * np.polyval(factors[::-1], f)) / 2**f - 1


# Each formula as its comment in the source writes it, and the bound that is stated there.
ERRORS = {
    "kPqFormula": (ratio_errors(PQ_NITS, 0.012, 1), 0.017e-2),
    "kBt1886Formula": (ratio_errors(203 * V**2.4, 0.005, -1), 0.028e-2),
    "PrecisePqFormula": (lambda above, below, unit: (
        (V * monic(above, V) / monic(below, V)) ** 2 * unit - PQ_NITS) / (PQ_NITS + 0.005), 4e-5),
    "HlgFormula": (lambda scale, c2, c3: hlg_errors(scale, [*c2, *c3, 0]), 0.016e-2),
    "PreciseHlgFormula": (hlg_errors, 0.0013e-2),
    "fast_log2": (log2_errors, 2e-5),
    "fast_exp2": (exp2_errors, 3e-6)}


def test_every_formula_has_its_fit():
    tables = re.findall(r"^(?:inline constexpr RatioFormula|struct) (\w+)", FORMULAS, re.M)
    assert {*tables, "fast_log2", "fast_exp2"} - {"RatioFormula"} == set(FITS)


@pytest.mark.parametrize("table", FITS)
def test_the_source_holds_the_fit(table):
    fit = FITS[table]()
    stored = constants_in_source(table, fit.constants)
    # The constants make up for each other, so the curve is far better determined than each of them.
    assert stored == [pytest.approx(values, rel=1e-3) for values in fit.constants.values()]
    errors_of, stated_bound = ERRORS[table]
    for constants in [stored, fit.constants.values()]:
        largest = np.abs(errors_of(*constants)).max()
        assert largest == pytest.approx(fit.error, rel=0.005) and largest <= stated_bound
