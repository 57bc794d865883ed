"""Results as the plain JSON that both the commands and REST give."""

from dataclasses import asdict
from typing import Any

from tte_analysis.methods.chance import standing_risks
from tte_analysis.methods.quality import Quality
from tte_analysis.services.comparison import Comparison


def ranking_document(comparison: Comparison) -> dict[str, Any]:
    ranking = comparison.ranking
    risks = standing_risks(ranking)
    return {
        "indicators": list(ranking.kept),
        "dependent": [asdict(each) for each in ranking.dependent],
        "flat": list(ranking.flat),
        "main_causes": list(comparison.main_causes),
        "units": [
            {
                "unit": each.key,
                "score": each.score,
                "place": each.place,
                "place_span": list(each.place_span),
                "risk": risks.get(each.key),
                "missing": list(each.missing),
                "weak_links": [asdict(link) for link in comparison.weak_links[each.key]],
            }
            for each in ranking.standings
        ],
    }


def quality_document(quality: Quality) -> dict[str, Any]:
    return {
        "meets": quality.meets,
        "improved": quality.improved,
        "worsened": quality.worsened,
        "grades": [asdict(each) for each in quality.grades],
        "ungraded": list(quality.ungraded),
    }
