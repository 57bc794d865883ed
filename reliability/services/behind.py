"""The outages behind any number of a stored analysis."""

from collections.abc import Mapping, Sequence

import numpy as np

from reliability.log import Mask
from reliability.methods.clusters import Cluster
from reliability.services.study import Study


def matching(study: Study, where: Mapping[str, Sequence[str]]) -> Mask:
    """Bands count as varieties here."""
    chosen = np.ones(len(study.events), dtype=bool)
    for attribute, varieties in where.items():
        chosen &= study.column(attribute).mask(*varieties)
    return chosen


def in_cluster(study: Study, clusters: Sequence[Cluster], number: int) -> Mask:
    """The events of the cluster found at this step, counted from 1; 0 is the rest."""
    columns = study.columns()
    left = np.ones(len(study.events), dtype=bool)
    for step, cluster in enumerate(clusters, 1):
        fits = np.all([columns[name].mask(variety) for name, variety in cluster.where.items()], axis=0)
        if step == number:
            return left & fits
        left &= ~fits
    return left
