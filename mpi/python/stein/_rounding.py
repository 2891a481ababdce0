"""Takes the noise off computed floats.

The library holds numbers as exact decimals with one scale, in 64 bits. Floats of 17 digits would
fill those, and leave no room for the sums with which it proves a tree on many groups optimal.
"""

from __future__ import annotations

import math

import numpy as np

from ._graphs import Floats

# The significant digits that the median keeps, and that all but the least hundredth keep.
_DIGITS_OF_MEDIAN, _DIGITS_OF_SMALL = 13, 7
# Up to these, a decimal survives being a float, and a power of ten is exact.
_EXACT_DIGITS, _EXACT_DECIMALS = 15, 22


def _decimals(number: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(number))


def _small_and_median(values: Floats) -> tuple[float, float] | None:
    sizes = abs(values[(values != 0) & np.isfinite(values)])
    if len(sizes) == 0:
        return None
    ranks = [len(sizes) // 100, (len(sizes) - 1) // 2]
    small, median = np.partition(sizes, ranks)[ranks].tolist()
    return small, median


def _rounded(values: Floats, decimals: int) -> Floats:
    """Leaves alone what is too large to have so many decimals."""
    limit = 2.0**53 / 10.0**decimals
    rounded = np.round(values.clip(-limit, limit), decimals)
    return np.where(abs(values) < limit, rounded, values)


def shortened(values: Floats) -> Floats:
    """Decimals that somebody wrote stay as they are, and so do integers. Nothing becomes 0."""
    if np.array_equal(values, _rounded(values, 6)) or not (sizes := _small_and_median(values)):
        return values
    small, median = sizes
    decimals = max(_decimals(median, _DIGITS_OF_MEDIAN), _decimals(small, _DIGITS_OF_SMALL), 0)
    exact = max(_decimals(median, _EXACT_DIGITS), decimals)
    if exact > _EXACT_DECIMALS or np.array_equal(values, _rounded(values, exact)):
        return values
    rounded = _rounded(values, decimals)
    return np.where(rounded == 0, np.sign(values) / 10.0**decimals, rounded)


def shortened_number(value: float) -> float:
    return float(shortened(np.array([value]))[0])


def negligible_step(weights: Floats) -> float:
    """If the library rounds these weights further, by up to this much, that deserves no warning."""
    small, median = _small_and_median(weights) or (0.0, 0.0)
    return min(1e-4 * small, 1e-7 * median)
