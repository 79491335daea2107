"""`hamming-fft`: disjoint committees by products of polynomials (Theorems 1 and 2)."""

from fractions import Fraction

import attrs
import numpy as np

import sce_core as sce

from ..shared import costs, tables
from ..shared.arrays import Ints, Spectrum
from . import polynomials

# Pointwise products are taken this many numbers at a time.
_CHUNK = 2**18
# A transform cannot be interrupted, and past this many candidates it takes a noticeable time.
_BRISK = 21


@attrs.frozen(eq=False)
class Polynomials:
    """The polynomials p_j^ℓ for one j: each monomial with the greatest ℓ that it occurs for."""

    exponents: Ints
    totals: Ints

    def spectra(self, m: int, control: sce.Control) -> tuple[Ints, Spectrum]:
        """The totals that occur, rising, and the spectrum of the monomials of each."""
        levels = np.unique(self.totals)
        rows = np.empty((len(levels), (1 << m) // 2 + 1), dtype=np.complex128)
        for row, level in zip(rows, levels, strict=True):
            control.checkpoint()
            row[:] = polynomials.spectrum(self.exponents[self.totals == level], m)
        return levels, rows


def run(problem: sce.Problem, control: sce.Control) -> sce.Outcome:
    """Multiply the polynomial of all committees into itself, keeping disjoint unions only.

    util keeps one polynomial for each total. egal keeps only committees that reach a threshold,
    and bisects on it. Exact, in O*(2^m) time when the scores are polynomially bounded.
    """
    with tables.tabulated(
        problem, control, slow=len(problem.election.candidates) > _BRISK
    ) as table:
        if problem.terms <= problem.frequency:
            return tables.repeat_best(problem, table)
        if problem.aggregator.kind == "total":
            rows = _pack(problem, table.committees, table.values, control)
            return sce.Outcome(table.committees[rows].tolist(), proved=True)
        return _bisect(problem, table, control)


def _bisect(problem: sce.Problem, table: sce.Table, control: sce.Control) -> sce.Outcome:
    # The thresholds that are still open. A quality that was asked for is the only one to try.
    levels = np.unique(table.values[tables.good_enough(problem, table)])
    series = None
    while len(levels):
        level = levels[len(levels) // 2 if problem.quality is None else 0]
        kept = np.flatnonzero(table.values >= level)
        rows = kept[_pack(problem, table.committees[kept], np.zeros_like(kept), control)]
        if len(rows):
            series = tables.stretch(problem, table.committees[rows])
            control.offer(series)
            levels = levels[levels > table.values[rows].min()]
        else:
            # Premise: the products are exact, so no packing reaches this level or a higher one.
            below = int(table.values[table.values < level].max())
            control.tighten(Fraction(below, table.denominator))
            levels = levels[levels < level]
    return sce.Outcome(series, proved=True)


def _pack(problem: sce.Problem, committees: Ints, values: Ints, control: sce.Control) -> list[int]:
    """The rows of ⌈τ/f⌉ disjoint committees of greatest total, or none if there is no packing."""
    m = len(problem.election.candidates)
    count = tables.packing_size(problem)
    base = Polynomials((1 << committees.astype(np.int64)).sum(axis=1), values)
    factor = base.spectra(m, control)
    layers = [Polynomials(np.zeros(1, dtype=np.int64), np.zeros(1, dtype=np.int64)), base]
    for j in range(2, count + 1):
        # Premise: an error below 1/2 cannot carry a whole coefficient across 1/2.
        if polynomials.rounding_error(m, len(values), len(layers[-1].exponents)) >= 0.5:
            raise sce.TooLargeError(
                f"With {m} candidates and size {problem.size}, the rounding in hamming-fft cannot "
                "be proved safe. Use another algorithm."
            )
        other = factor if j == 2 else layers[-1].spectra(m, control)
        # Premise: totals come highest first, so a union's first total is its best.
        enough = 1 if j == count else costs.choose(m, j * problem.size)
        layers.append(_multiply(factor, other, m, j * problem.size, enough, control))
        del other
        if not len(layers[-1].exponents):
            return []
    return _factorise(base, layers)


def _multiply(
    left: tuple[Ints, Spectrum],
    right: tuple[Ints, Spectrum],
    m: int,
    weight: int,
    enough: float,
    control: sce.Control,
) -> Polynomials:
    """Equation 2, from the highest total down, until `enough` monomials have appeared."""
    scores, factors = left
    earlier, products = right
    totals = np.full(1 << m, -1)
    step = max(1, _CHUNK >> m)
    found = 0
    for level in np.unique(np.add.outer(scores, earlier))[::-1]:
        partners = np.searchsorted(earlier, level - scores).clip(max=len(earlier) - 1)
        pairs = np.flatnonzero(earlier[partners] + scores == level)
        product = np.zeros_like(factors[0])
        for start in range(0, len(pairs), step):
            control.checkpoint()
            some = pairs[start : start + step]
            product += np.einsum("ij,ij->j", factors[some], products[partners[some]])
        exponents = polynomials.project(product, m, weight)
        new = exponents[totals[exponents] < 0]
        totals[new] = level
        found += len(new)
        if found >= enough:
            break
    exponents = np.flatnonzero(totals >= 0)
    return Polynomials(exponents, totals[exponents])


def _factorise(base: Polynomials, layers: list[Polynomials]) -> list[int]:
    """Split the last layer's best monomial into committees."""
    at = layers[-1].totals.argmax()
    union, total = layers[-1].exponents[at], layers[-1].totals[at]
    rows = []
    for layer in reversed(layers[:-1]):
        order = layer.exponents.argsort()
        inside = np.flatnonzero(base.exponents & ~union == 0)
        rests = union - base.exponents[inside]
        places = order[np.searchsorted(layer.exponents, rests, sorter=order) % len(order)]
        fits = (layer.exponents[places] == rests) & (
            layer.totals[places] + base.totals[inside] == total
        )
        row = int(inside[fits][0])
        rows.append(row)
        union = union - base.exponents[row]
        total = total - base.totals[row]
    return rows


def _counts(problem: sce.Problem) -> tuple[float, float, float]:
    """The most transforms, pointwise products, and polynomials of one layer."""
    m = len(problem.election.candidates)
    k = problem.size
    count = tables.packing_size(problem)
    if problem.aggregator.kind == "minimum" or m > 62:
        rounds = int(costs.levels(problem)).bit_length()
        return 2 * count * rounds, count * rounds, 1
    top = problem.form.bound if problem.form else costs.HUGE
    first = earlier = widest = costs.levels(problem)
    transforms = products = 0.0
    for j in range(2, count + 1):
        sums = min(first * earlier, j * top + 1)
        # The last layer ends at its first monomial.
        transforms += earlier + (sums if j < count else min(sums, first))
        products += first * earlier
        widest = max(widest, earlier)
        earlier = min(sums, costs.choose(m, j * k))
    return transforms, products, widest


def _steps(problem: sce.Problem) -> costs.Steps:
    m = len(problem.election.candidates)
    transforms, products, _ = _counts(problem)
    length = costs.power(2, m)
    if problem.aggregator.kind == "minimum":
        return {"fft calls": (transforms,), "fft": (transforms * m * length,)}
    # Far fewer totals occur than could.
    doubt = max(costs.levels(problem), 1), tables.packing_size(problem)
    return {
        "fft": (2 * tables.packing_size(problem) * m * length,),
        "fft calls by total": (transforms, *doubt),
        "fft by total": (transforms * m * length, *doubt),
        "fft products": (products * length, *doubt),
    }


def _memory(problem: sce.Problem) -> float:
    length = costs.power(2, len(problem.election.candidates))
    widest = _counts(problem)[2]
    first = min(widest, costs.levels(problem))
    return length * (80 + 8 * (first + widest)) + 32 * first * widest + 32 * _CHUNK


ALGORITHM = sce.Algorithm(
    "hamming-fft",
    run,
    regimes=tables.PACKINGS,
    estimate=costs.model(_steps, _memory, worst_case=costs.totals_unknown),
    summary="Multiplies polynomials of committees by FFT and keeps the disjoint unions.",
    source="Theorems 1 and 2; Propositions 1 to 3",
)
