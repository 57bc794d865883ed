"""Clusters as sentences, the costliest first."""

from django.utils.translation import gettext as _

from core import formats
from core.reports import Axis, Bars, Block, Cell, Chart, Column, Finding, Link, Report, Row, Table
from reliability.methods.clusters import Cluster
from reliability.methods.rules import Verdict
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.services.durations import Clusters
from reliability.wording import Words

MOST_FINDINGS = 8
MOST_DRAWN = 25


def clusters_report(shown: Shown) -> Report:
    part: Clusters = shown.parts[0]
    ranked = sorted(enumerate(part.clusters, 1), key=lambda pair: -pair[1].excess_hours)
    attributes = ", ".join(map(shown.words.attribute, shown.settings.attributes))
    notes = [_("Attributes searched: %(names)s.") % {"names": attributes}, *sentences.about_method(shown.settings)]
    if not ranked:
        text = sentences.no_cluster()
        detail = _("That does not prove them alike. With few outages only a large difference can be noticed.")
        return shown.report(
            [Finding(text, "muted", detail=detail, links=shown.wider())], notes=notes, conclusion=shown.what_to_do()
        )
    findings = [_finding(shown, part, number, cluster) for number, cluster in ranked[:MOST_FINDINGS]]
    body: list[Block] = [_chart(shown, ranked[:MOST_DRAWN]), _table(shown, part, ranked)]
    return shown.report(findings, body, notes, conclusion=shown.what_to_do())


def cluster_name(words: Words, part: Clusters, cluster: Cluster) -> str:
    """Says so where a narrower cluster has already taken some of the outages that fit this one."""
    earlier = part.clusters[: part.clusters.index(cluster)]
    name = words.where(cluster.where)
    if any(cluster.where.items() < other.where.items() for other in earlier):
        return _("%(name)s (the remainder)") % {"name": name}
    return name


def _url(shown: Shown, number: int) -> str:
    return shown.url("analysis-events", [("cluster", number)])


def _finding(shown: Shown, part: Clusters, number: int, cluster: Cluster) -> Finding:
    subject, detail = cluster_name(shown.words, part, cluster), [sentences.counted(cluster.n)]
    if cluster.verdict == Verdict.LONGER and cluster.excess_hours > 0:
        won = _("Bringing them down to the rest would win %(hours)s.")
        detail.append(won % {"hours": formats.hours(cluster.excess_hours)})
    chance = _("Chance alone would turn up as much at that step of the search %(often)s.")
    detail.append(chance % {"often": sentences.how_often(cluster.family_risk)})
    alike = [other for other in part.clusters if other.tier == cluster.tier and other is not cluster]
    if alike:
        names = "; ".join(cluster_name(shown.words, part, other) for other in alike[:3]) + "…" * (len(alike) > 3)
        detail.append(_("Not shown to differ from: %(names)s.") % {"names": names})
    return Finding(
        sentences.lasts(subject, cluster.mean_hours, part.rest_mean_hours or 0, cluster.verdict, of_rest=True),
        sentences.tone_of(cluster.verdict, cluster.confirmed),
        sentences.firmness(cluster.confirmed),
        " ".join(detail),
        [Link(_("See the outages"), _url(shown, number))],
    )


def _chart(shown: Shown, ranked: list[tuple[int, Cluster]]) -> Chart:
    bars = Bars(
        x=[" + ".join(shown.words.variety(*pair) for pair in cluster.where.items()) for _number, cluster in ranked],
        labels=[formats.hours(cluster.excess_hours) for _number, cluster in ranked],
        y=[cluster.excess_hours for _number, cluster in ranked],
        tones=[sentences.tone_of(cluster.verdict, cluster.confirmed) for _number, cluster in ranked],
        links=[_url(shown, number) for number, _cluster in ranked],
    )
    title = _("Hours lost over what the rest of the outages would take")
    return Chart(title, [bars], Axis(kind="category"), Axis(_("Excess, h"), digits=0), horizontal=True)


def _table(shown: Shown, part: Clusters, ranked: list[tuple[int, Cluster]]) -> Table:
    columns = [
        Column(_("Cluster")),
        Column(_("Outages"), "number"),
        Column(_("Mean"), "number", _("h"), 1),
        Column(_("Excess"), "number", _("h"), 0, signed=True),
        Column(_("Verdict")),
        Column(_("Family risk"), "risk"),
        Column(_("Level"), "number"),
        Column(_("Found at step"), "number"),
    ]
    rows: list[Row] = [
        [
            Cell(cluster_name(shown.words, part, cluster), _url(shown, number)),
            Cell(cluster.n, _url(shown, number)),
            cluster.mean_hours,
            Cell(cluster.excess_hours, strong=True),
            Cell(
                sentences.verdict_text(cluster.verdict, cluster.confirmed),
                tone=sentences.tone_of(cluster.verdict, cluster.confirmed),
            ),
            cluster.family_risk,
            cluster.tier + 1,
            number,
        ]
        for number, cluster in ranked
    ]
    rest: Row = [_("The rest"), Cell(part.rest_n, _url(shown, 0)), part.rest_mean_hours, "", "", "", "", ""]
    note = _(
        "Each outage belongs to the first cluster found that fits it. Clusters of one level are not shown to differ "
        "from each other."
    )
    return Table(_("Clusters"), columns, rows, [rest], note)
