"""The exact engine: the law convolved with itself by FFT, on a grid refined until the answer stands still.

Only sums up to the one asked about matter, so the grid ends there and an outlier beyond it costs nothing. A grid
blurs point masses, so the sums in which every draw is a tie are worked out apart, exactly.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.methods.law import SAME, Floats, Law

_FIRST_CELLS = 256
_MOST_CELLS = 2**21
_MOST_LATTICE_CELLS = 2**18
_MOST_PAIRS = 2_000_000
_SETTLED = 1e-4  # at a spike of near ties the true error can be four times the estimate
_NEGLIGIBLE = 1e-6
_DAMPING = 16.0  # what the FFT wraps around is weakened by exp(−16)
_EITHER_SIDE = np.array([[SAME], [-SAME]])
_NO_ATOMS = (np.zeros(0), np.zeros(0))


@dataclass(frozen=True, eq=False)
class _Curve:
    """A sum's distribution function: a continuous part known at the edges of cells, and point masses."""

    edges: Floats
    smooth: Floats
    places: Floats
    reached: Floats  # the mass of the points before each place, and of all

    def chances(self, sums: Floats) -> Floats:
        """Two rows: the chance of at most each sum, and of less."""
        return np.interp(sums, self.edges, self.smooth) + self.reached[self.places.searchsorted(sums + _EITHER_SIDE)]

    def blurring(self, sums: Floats, n: int) -> float:
        """The error near `sums` from rounding n draws to the grid: half the variance added, times the curvature."""
        reach = math.isqrt(n) + 1
        near = self.edges.searchsorted(sums)[:, None] + np.arange(-reach - 1, reach + 1)
        shares = self.smooth.take(near, mode="clip")
        return float(np.abs(shares[:, 2:] - 2 * shares[:, 1:-1] + shares[:, :-2]).max()) * (n / 12 + 1 / 8)

    def inverse(self, share: float) -> float:
        sums, shares = self.edges, self.smooth
        if len(self.places):
            sums = np.union1d(self.edges, self.places)
            sums, shares = sums.repeat(2), self.chances(sums)[::-1].T.ravel()
        return float(np.interp(share, np.maximum.accumulate(shares), sums))


class ExactMean:
    """The mean of n draws from `law`. Chances are right to 0.001."""

    def __init__(self, law: Law, n: int) -> None:
        self.law, self.n = law, n
        self._largest = n * float(law.knots[-1])

    def tails(self, mean: float) -> tuple[float, float]:
        at_most, at_least = self.many_tails([mean])
        return float(at_most[0]), float(at_least[0])

    def many_tails(self, means: ArrayLike) -> tuple[Floats, Floats]:
        """`tails` for many means at about the price of one."""
        sums = self.law.sum_of(means, self.n)
        at_most, below = (self._chances_by_top(sums) if self._top_towers(sums) else self._chances(sums)).clip(0, 1)
        return at_most, 1 - below

    def quantile(self, share: float) -> float:
        if self.law.atoms[1][0] ** self.n >= share:
            return self.law.mean_of(0, self.n)
        mean, square = self.law.moments()
        spread = math.sqrt(self.n * max(square - mean**2, 0) * share / (1 - share))
        top = 1.05 * min(self.n * mean + spread, self._largest)  # Cantelli's bound
        while True:
            low, cells = self._window(top)
            rough = self._curve(low, top, cells, _NO_ATOMS).inverse(share)
            nearer = 1.1 * max(rough, 0) + 2 * math.sqrt(self.n) * (top - low) / cells
            if nearer > top / 2 or nearer < 1:
                break
            top = nearer
        total = self._settled_curve(top, np.array([rough]), share).inverse(share)
        return self.law.mean_of(min(max(total, 0), self._largest), self.n)

    def _top_towers(self, sums: Floats) -> bool:
        top = self.law.knots[-1]
        return bool(0 < top <= sums.max() + SAME and top > 20 * self.n * self.law.without_top.knots[-2])

    def _chances_by_top(self, sums: Floats) -> Floats:
        """`_chances`, split by how many draws hit a towering greatest value: no one grid could show both scales."""
        rest, top = self.law.without_top, self.law.knots[-1]
        hit = 1 - rest.intervals / self.law.intervals
        chances = np.zeros((2, len(sums)))
        for hits in range(min(int((sums.max() + SAME) / top), self.n) + 1):
            ways = math.lgamma(self.n + 1) - math.lgamma(hits + 1) - math.lgamma(self.n - hits + 1)
            weight = math.exp(ways + hits * math.log(hit) + (self.n - hits) * math.log1p(-hit))
            if weight > _NEGLIGIBLE / self.n:
                chances += weight * ExactMean(rest, self.n - hits)._chances(sums - hits * top)
        return chances

    def _chances(self, sums: Floats) -> Floats:
        if sums.min() > max(sums.max() / 8, SAME) and sums.max() < self._largest - SAME:
            return self._settled_curve(float(sums.max()), sums).chances(sums)
        chances = np.array([sums >= self._largest - SAME, sums > self._largest + SAME], dtype=float)
        if not self._largest:
            return chances
        places, masses = self.law.atoms
        chances[0, np.abs(sums) <= SAME] = masses[0] ** self.n
        chances[1, np.abs(sums - self._largest) <= SAME] = 1 - masses[places == self.law.knots[-1]].sum() ** self.n
        waiting = np.flatnonzero((sums > SAME) & (sums < self._largest - SAME))
        while len(waiting):
            # A sum far under the largest would get too few cells, so it waits for a grid of its own.
            near = sums[waiting] > sums[waiting].max() / 8
            asked, waiting = waiting[near], waiting[~near]
            chances[:, asked] = self._chances(sums[asked])
        return chances

    def _settled_curve(self, top: float, sums: Floats, share: float | None = None) -> _Curve:
        """A curve that is right around `sums`, or around the quantile at `share`."""
        top *= 1.05
        low, cells = self._window(top)
        atoms = self._sums_of_ties(low, top)
        most_cells = _MOST_CELLS if share is None else min(128 * cells, _MOST_CELLS)
        while True:
            curve = self._curve(low, top, cells, atoms)
            error = curve.blurring(sums if share is None else np.array([curve.inverse(share)]), self.n)
            if error <= _SETTLED or cells >= most_cells:
                return curve
            cells = min(cells * (2 if error < 4 * _SETTLED else 4), most_cells)

    def _window(self, top: float) -> tuple[float, int]:
        """A sum under which no chance is left (Maurer's bound), and the cells to begin with from there to `top`."""
        mean, square = self.law.moments(cap=top / math.sqrt(self.n))
        low = max(min(self.n * mean - 6 * math.sqrt(self.n * square), top - 6 * math.sqrt(self.n * square)), 0)
        return low, max(_FIRST_CELLS, 2 ** math.ceil(math.log2(48 * math.sqrt(self.n))))

    def _curve(self, low: float, top: float, cells: int, atoms: tuple[Floats, Floats]) -> _Curve:
        step = (top - low) / cells
        first = int(low / step)
        # Each bit of the law is shared between the two nearest nodes so that its mean is kept.
        nodes = int(min(top, self.law.knots[-1]) / step) + 2
        excess = self.law.excess(np.arange(nodes + 1.0) * step) / step
        beyond = np.concatenate(([1.0], excess[:-1] - excess[1:]))
        masses = _convolved(np.arange(nodes), beyond[:-1] - beyond[1:], self.n, first, cells)
        places, weights = atoms
        if len(places):
            tie_places, tie_masses = self.law.atoms
            node, part = np.divmod(tie_places[tie_places <= top] / step, 1)
            shared = tie_masses[: len(node)] * np.array([1 - part, part])
            masses -= _convolved(np.append(node, node + 1).astype(np.intp), shared.ravel(), self.n, first, cells)
        edges = (first - 0.5 + np.arange(len(masses) + 1)) * step
        return _Curve(edges, _running(masses), places, _running(weights))

    def _sums_of_ties(self, low: float, top: float) -> tuple[Floats, Floats]:
        """The point masses of the sum up to `top`; none where they are too slight or too many to matter."""
        places, masses = self.law.atoms
        places, masses = places[places <= top], masses[places <= top]
        if masses.sum() ** self.n < 100 * _NEGLIGIBLE:
            return _NO_ATOMS
        span = max(int(np.gcd.reduce(places.astype(np.int64))), 1)
        cells = int((top - low) / span) + 1
        if len(places) > 2 and cells <= _MOST_LATTICE_CELLS:
            first = int(low / span)
            weights = _convolved((places / span).astype(np.intp), masses, self.n, first, cells)
            held = np.flatnonzero(weights > _NEGLIGIBLE / cells)
            return (first + held).astype(np.float64) * span, weights[held]
        return _enumerated(places, masses, self.n, top)


def _running(masses: Floats) -> Floats:
    return np.concatenate(([0.0], masses)).cumsum()


def _convolved(nodes: NDArray[np.intp], masses: Floats, n: int, first: int, cells: int) -> Floats:
    """The chances that n draws of `nodes` add up to first, first + 1, …, first + cells + 1."""
    size = 2 ** math.ceil(math.log2(max(2 * cells, 8)))
    rate = _DAMPING / size
    damped = np.bincount(nodes & (size - 1), masses * np.exp(-rate * nodes), minlength=size)
    weight = damped.sum()
    spectrum = np.fft.rfft(damped / weight)
    spectrum[np.abs(spectrum) < 1e-16 ** (1 / n)] = 0  # powers that underflow are slow
    sums = first + np.arange(cells + 2)
    return np.fft.irfft(spectrum**n, size)[sums & (size - 1)] * np.exp(rate * sums + n * math.log(weight))


def _enumerated(places: Floats, masses: Floats, n: int, top: float) -> tuple[Floats, Floats]:
    """Sums of point masses that lie on no coarse lattice, by doubling, with the slightest dropped on the way."""
    sums, weights = places, masses
    for bit in f"{n:b}"[1:]:
        for other, other_weights in [(sums, weights), (places, masses)][: 1 + int(bit)]:
            if len(sums) * len(other) > _MOST_PAIRS:
                return _NO_ATOMS
            sums, index = np.unique(np.add.outer(sums, other).ravel(), return_inverse=True)
            weights = np.bincount(index, np.outer(weights, other_weights).ravel()).astype(np.float64)
            held = (sums <= top) & (weights > _NEGLIGIBLE / (n * max(len(sums), 1)))
            sums, weights = sums[held], weights[held]
    return sums, weights
