"""Three levels of duration for an attribute's varieties, each of which may split again as a pool of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliability.columns import Column
from reliability.methods.rules import Judged, Pool, Verdict

MOST_SPLITS = 3  # each is one more chance of a false alarm


@dataclass(frozen=True)
class Level:
    verdict: Verdict  # longer, shorter, or typical for the rest
    varieties: tuple[str, ...]
    n: int
    mean_hours: float
    recommended: float  # the level's own mean; for the rest, the pool's
    further: tuple["Level", ...] = ()


def find_levels(pool: Pool, column: Column, judged: Sequence[Judged], splits: int = MOST_SPLITS) -> tuple[Level, ...]:
    """Longest first. `judged` are the column's groups in this pool."""
    levels = []
    for verdict in (Verdict.LONGER, Verdict.TYPICAL, Verdict.SHORTER):
        groups = [group for group in judged if verdict == (group.verdict if group.verdict.differs else Verdict.TYPICAL)]
        if not groups:
            continue
        varieties = tuple(group.variety for group in groups)
        n = sum(group.n for group in groups)
        mean = sum(group.n * group.mean_hours for group in groups) / n
        further = _split(pool, column, varieties, splits) if splits and 1 < len(groups) < len(judged) else ()
        levels.append(Level(verdict, varieties, n, mean, mean if verdict.differs else pool.mean_hours, further))
    return tuple(levels)


def _split(pool: Pool, column: Column, varieties: tuple[str, ...], splits: int) -> tuple[Level, ...]:
    inside = column.mask(*varieties)
    pool, column = pool.take(inside), column.take(inside)
    levels = find_levels(pool, column, pool.judge({"": column}), splits - 1)
    return levels if len(levels) > 1 else ()
