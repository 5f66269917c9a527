#!/usr/bin/python3
"""Makes the constants of src/pixels/curve_formulas.h, and those of fast_log2 and fast_exp2 in
src/pixels/vector_ops-inl.h, from the curves' definitions. It prints them with their largest errors.

Each is a minimax fit, which makes the largest error as small as it can be.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval, polyvander
from numpy.typing import NDArray

Array = NDArray[Any]
POINTS = 20_000
# Closer together towards black, where the curves bend most.
SIGNALS = np.linspace(0, 1, POINTS + 1)[1:] ** 2
# An error at white counts for this much more, where white must be exact.
WHITE_WEIGHT = 1e5


class Fit(NamedTuple):
    constants: dict[str, list[float]]  # by their names in the source; lowest power first
    error: float


def pq_nits(signal: Array) -> Array:
    """SMPTE ST 2084."""
    power = signal ** (32 / 2523)
    ratio = np.maximum(power - 3424 / 4096, 0) / (2413 / 128 - 2392 / 128 * power)
    return np.asarray(10000 * ratio ** (16384 / 2610))


def hlg_upper_light(signal: Array) -> Array:
    """The inverse of BT.2100's OETF, for signals from one half."""
    a = 0.17883277
    return np.asarray((np.exp((signal - 0.5) / a + np.log(4 * a)) + 1 - 4 * a) / 12)


def linear_minimax(errors: Array, slopes: Array) -> Array:
    """The step that minimises max |errors + slopes @ step|, by the dual simplex method."""
    basis, triangle = np.linalg.qr(slopes)  # powers of x are nearly dependent, and these are not
    size = slopes.shape[1] + 1
    points = np.linspace(0, len(errors) - 1, size + 2).astype(int)[1:-1]
    signs = np.sign(np.linalg.svd(basis[points].T)[2][-1])
    for _ in range(100 * size):
        rows = np.column_stack([-signs[:, None] * basis[points], np.ones(size)])
        *step, level = np.linalg.solve(rows, signs * errors[points])
        after = errors + basis @ step
        worst = np.argmax(np.abs(after))
        if abs(after[worst]) <= level * (1 + 1e-9) + 1e-15:
            break
        sign = np.sign(after[worst])
        weights = np.linalg.solve(rows.T, np.eye(size)[-1])
        shares = np.linalg.solve(rows.T, np.append(-sign * basis[worst], 1))
        leaving = np.argmin(np.where(shares > 1e-13, weights / np.maximum(shares, 1e-13), np.inf))
        points[leaving], signs[leaving] = worst, sign
    return np.linalg.solve(triangle, step)


def minimax(errors_of: Callable[[Array], Any], start: Array) -> tuple[Array, float]:
    """Newton's method: it fits the errors' tangent until the parameters settle."""
    parameters = start
    for _ in range(50):
        # A tiny imaginary step gives a derivative without cancellation.
        slopes = np.column_stack([errors_of(parameters + 1e-30j * unit).imag * 1e30
                                  for unit in np.eye(len(start))])
        step = linear_minimax(errors_of(parameters), slopes)
        parameters = parameters + step
        if np.all(np.abs(step) <= 1e-7 * np.abs(parameters)):
            return parameters, float(np.abs(errors_of(parameters)).max())
    raise ArithmeticError("the fit does not settle")


def fit_ratio(nits: Array, floor_nits: float, degrees: tuple[int, int], has_lift: bool = False,
              white_weight: float = 1) -> tuple[Polynomial, Polynomial, float, float]:
    """√light = V · numerator(V) / denominator(V) + lift, relative to (light + floor).

    Returns those three and the error. The denominator's leading coefficient is 1.
    """
    root = np.sqrt(nits)
    above = polyvander(SIGNALS, degrees[0]) * SIGNALS[:, None]
    below = polyvander(SIGNALS, degrees[1])
    weights = np.append(np.ones(POINTS - 1), white_weight)

    def parts(parameters: Array) -> tuple[Array, Array, Any]:
        numerator, denominator, lift = np.split(parameters, [degrees[0] + 1, sum(degrees) + 1])
        return numerator, np.append(denominator, 1), lift.sum()

    def errors_of(parameters: Array) -> Array:
        numerator, denominator, lift = parts(parameters)
        fitted = above @ numerator / (below @ denominator) + lift
        return np.asarray(weights * (fitted**2 - nits) / (nits + floor_nits))

    # The start is a least-squares fit. Multiplied by the last denominator, that is linear.
    last_denominator = np.ones(POINTS)
    for _ in range(20):
        scale = weights * root / (nits + floor_nits) / last_denominator
        terms = np.column_stack([above, -root[:, None] * below[:, :-1]]) * scale[:, None]
        start = np.linalg.lstsq(terms, root * below[:, -1] * scale, rcond=None)[0]
        last_denominator = below @ parts(start)[1]
    best, error = minimax(errors_of, np.append(start, [0.0] * has_lift))
    numerator, denominator, lift = parts(best)
    return Polynomial(numerator), Polynomial(denominator), lift, error


def monic_in_x(polynomial: Polynomial, scale: float) -> list[float]:
    """The same roots in x = V · scale, without the leading 1."""
    coefficients = polynomial.coef / scale ** np.arange(len(polynomial.coef))
    return list(coefficients[:-1] / coefficients[-1])


def ratio_formula(nits: Array, floor_nits: float, has_lift: bool) -> Fit:
    numerator, denominator, lift, error = fit_ratio(nits, floor_nits, (4, 3), has_lift,
                                                    WHITE_WEIGHT)
    line, remainder = divmod(numerator, denominator)
    # The unit of √light and the scale of x are those that make both leading coefficients 1.
    unit = abs(remainder.coef[-1]) * np.sign(line.coef[1])
    scale = np.sqrt(line.coef[1] / unit)
    return Fit({"scale": [scale], "peak_light": [nits[-1] / unit**2], "lift": [lift / unit],
                "offset": monic_in_x(line, scale), "numerator": monic_in_x(remainder, scale),
                "denominator": monic_in_x(denominator, scale)}, error)


def precise_pq_formula() -> Fit:
    numerator, denominator, _, error = fit_ratio(pq_nits(SIGNALS), 0.005, (5, 5))
    return Fit({"kNumerator": monic_in_x(numerator, 1), "kDenominator": monic_in_x(denominator, 1),
                "kLightPerUnit": [numerator.coef[-1] ** 2]}, error)


def fit_hlg(powers: list[int], white_weight: float) -> tuple[list[float], list[float], float]:
    """√(3 · light) = V + these powers of (V − ½). Returns the scale, the rest, and the error."""
    signal = np.linspace(0.5, 1, POINTS + 1)[1:]
    light = hlg_upper_light(signal)
    terms = (signal[:, None] - 0.5) ** powers
    weights = np.append(np.ones(POINTS - 1), white_weight)
    best, error = minimax(lambda factors: weights * ((signal + terms @ factors)**2 / 3 / light - 1),
                          np.linalg.lstsq(terms, np.sqrt(3 * light) - signal, rcond=None)[0])
    scale = best[-1] ** (1 / (powers[-1] - 1))
    return [scale], list(best / scale ** (np.array(powers) - 1))[:-1], error


def hlg_formula() -> Fit:
    scale, (second, third), error = fit_hlg([2, 3, 5], WHITE_WEIGHT)
    return Fit({"kScale": scale, "kC2": [second], "kC3": [third]}, error)


def precise_hlg_formula() -> Fit:
    scale, polynomial, error = fit_hlg([2, 3, 4, 5], 1)
    return Fit({"kScale": scale, "kPolynomial": polynomial}, error)


def fast_log2() -> Fit:
    """log2(1 + m), exact at 0. The error is absolute."""
    m = np.linspace(0.5**0.5 - 1, 2**0.5 - 1, POINTS)
    best, error = minimax(lambda factors: m * polyval(m, factors) - np.log2(1 + m), np.zeros(5))
    return Fit({"from m to m^5": list(best)}, error)


def fast_exp2() -> Fit:
    """2^f, exact at 0."""
    f = np.linspace(-0.5, 0.5, POINTS)
    best, error = minimax(lambda factors: (1 + f * polyval(f, factors)) / 2**f - 1, np.zeros(4))
    return Fit({"from f to f^4": list(best)}, error)


FITS: dict[str, Callable[[], Fit]] = {
    "kPqFormula": lambda: ratio_formula(pq_nits(SIGNALS), 0.012, has_lift=True),
    "kBt1886Formula": lambda: ratio_formula(203 * SIGNALS**2.4, 0.005, has_lift=False),
    "PrecisePqFormula": precise_pq_formula,
    "HlgFormula": hlg_formula,
    "PreciseHlgFormula": precise_hlg_formula,
    "fast_log2": fast_log2,
    "fast_exp2": fast_exp2,
}

if __name__ == "__main__":
    for table, make in FITS.items():
        fit = make()
        print(f"{table}: within {fit.error:.4g}")
        for name, values in fit.constants.items():
            print(f"  {name} = {', '.join(f'{value:.9g}' for value in values)}")
