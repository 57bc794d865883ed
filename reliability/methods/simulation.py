"""The simulation engine, as the method's authors ran it."""

import numpy as np

from reliability.methods.law import SAME, Floats, Law

_FIRST_DRAWS = 50_000
_FEWEST_DRAWS = 2_000
_MOST_DRAWS = 1_600_000
_FIRST_NUMBERS = 20_000_000  # a large group starts with fewer draws
_BATCH_NUMBERS = 500_000


class SimulatedMean:
    """The mean of n draws from `law`. The draws double until the bounds at `alpha` move by under 1%.

    The random numbers depend on the seed and n alone, so the pool's law and a group's own share them.
    """

    def __init__(self, law: Law, n: int, alpha: float, seed: int) -> None:
        self.law, self.n = law, n
        self._random = np.random.default_rng([seed, n])
        self._sums = np.zeros(0)
        bounds = self._add(min(max(_FIRST_NUMBERS // n, _FEWEST_DRAWS), _FIRST_DRAWS), alpha)
        while len(self._sums) < _MOST_DRAWS:
            before, bounds = bounds, self._add(len(self._sums), alpha)
            if np.all(np.abs(bounds - before) <= 0.01 * np.abs(bounds)):
                break

    def tails(self, mean: float) -> tuple[float, float]:
        total, draws = float(self.law.sum_of(mean, self.n)), len(self._sums)
        below, at_most = np.searchsorted(self._sums, [total - SAME, total + SAME]).tolist()
        return (at_most + 1) / (draws + 1), (draws - below + 1) / (draws + 1)

    def quantile(self, share: float) -> float:
        return self.law.mean_of(self._sums[int(share * len(self._sums))], self.n)

    def _add(self, draws: int, alpha: float) -> Floats:
        rows = max(_BATCH_NUMBERS // self.n, 1)
        batches = [
            self.law.draw(self._random.random((min(rows, draws - done), self.n))).sum(axis=1)
            for done in range(0, draws, rows)
        ]
        self._sums = np.sort(np.concatenate([self._sums, *batches]))
        return np.array([self.quantile(alpha), self.quantile(1 - alpha)])
