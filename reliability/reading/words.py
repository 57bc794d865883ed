"""What the words in a log's state and status columns mean. A word that plants disagree on is left to be asked."""

import re
from collections.abc import Mapping

from core.intake.headers import PLAIN_LETTERS
from core.names import name_key
from reliability.states import DERATINGS, MEANINGS, SKIP, Family, State

# Case, word order, Russian endings and the fillers below make no difference, so each phrase stands for many.
BUILT_IN: dict[str, str] = {
    State.FORCED: "forced, unplanned, unscheduled, emergency, failure, breakdown, fault, trip, tripped, "
    "unplanned forced, startup failure, start-up failure, immediate, U1, U2, U3, SF, FO, "
    "аварийный, авария, вынужденный, отказ, неотложный, аварийно-восстановительный, ав, АР, АО, АВР, ВП, "
    "qəza, qəzalı, məcburi, imtina",
    State.AUTOMATIC_TRIP: "automatic trip, automatic, auto trip, protection trip, "
    "автоматическое, аварийное автоматическое, "
    "защитой, действием защиты, avtomatik",
    State.MANUAL_TRIP: "manual trip, manual, ручное, вручную, аварийное ручное, персоналом, əl ilə",
    State.EMERGENCY_REQUEST: "emergency request, аварийная заявка, неотложная заявка, АЗ, qəza sifarişi",
    State.SWITCHGEAR_FAILURE: "switchgear failure, отказ распределительного устройства, отказ РУ, повреждение РУ",
    State.SYSTEM_ACCIDENT: "system accident, системная авария, sistem qəzası",
    State.MAINTENANCE: "maintenance, unplanned maintenance, unscheduled maintenance, opportunistic maintenance, "
    "maintenance extension, MO, ME, неплановый, внеплановый, plandankənar, plandan kənar",
    State.PLANNED: "planned, scheduled, planned maintenance, scheduled maintenance, planned extension, overhaul, "
    "PO, PE, плановый, планово-предупредительный, по графику, ППР, planlı, plan üzrə",
    State.CAPITAL_REPAIR: "capital, major overhaul, капитальный, капремонт, кап, КР, əsaslı",
    State.MEDIUM_REPAIR: "medium, средний, СР, orta",
    State.CURRENT_REPAIR: "current, routine, текущий, тек, ТР, cari",
    State.RESERVE: "reserve, standby, stand-by, RS, резерв, рез, ehtiyat, ehtiyatda",
    State.HOT_RESERVE: "hot reserve, hot, горячий, hot standby, горячий резерв, ГР, isti ehtiyat",
    State.WARM_RESERVE: "not yet cooled reserve, not yet cooled, warm reserve, warm standby, неостывший, "
    "неостывший резерв, soyumamış ehtiyat",
    State.COLD_RESERVE: "cold reserve, cold, холодный, cold standby, холодный резерв, хол резерв, ХР, soyuq ehtiyat",
    State.CONSERVATION: "conservation, mothballed, layup, lay-up, inactive reserve, IR, MB, консервация, конс, "
    "konservasiya",
    State.MODERNISATION: "modernisation, modernization, retrofit, reconstruction, модернизация, реконструкция, "
    "техперевооружение, техническое перевооружение, modernizasiya, modernləşdirmə, yenidənqurma",
    "forced_derating": "forced derating, unplanned derating, forced derate, D1, D2, D3, "
    "аварийное ограничение, вынужденное ограничение, аварийное снижение",
    "maintenance_derating": "maintenance derating, maintenance derate, D4, DM, неплановое ограничение",
    "planned_derating": "planned derating, scheduled derating, planned derate, PD, DP, плановое ограничение",
    SKIP: "in service, in operation, running, noncurtailing, NC, в работе, işdə, işləyir",
}
_FILLERS = (
    "outage outages repair shutdown stop downtime event unit of extension продление "
    "ремонт рем простой простоя останов остановка отключение состояние блока мощности в на "
    "təmir təmiri təmirdə dayanma dayanması açılma açılması"
)
_REQUEST = "request заявка sifariş"
_ENDINGS = "ого его ому ему ый ий ой ая яя ое ее ые ие ом ем ую юю ым им ых их ей ия ии а я е ы и у ь"

_NEVER_HAPPENED = (
    "cancel reject dismiss withdr declin denied refused revoked void annul deleted "
    "отмен отклон снят отказан аннулир отозван удален ləğv legv rədd redd imtina"
)
_CANCELLATION = ("cancellation", "отмена", "отмены", "отмене", "отмену")
_NOT_GRANTED = "request pending reject declin denied refused withdr запрос отклон отказан отозван"
_HAPPENED = "accept approv confirm grant принят согласован разрешен утвержден одобрен состоял"
_UNDER_WAY_OR_DONE = "open closed active complet finished done открыт закрыт завершен выполнен"
_NOT = {name_key(word) for word in ("not", "не")}

_WORDS = re.compile(r"[^\W_]+")
_BREAKS = re.compile(r"[()\[\]/,;:·]|\s[-–—]\s")
_FOLDED_ENDINGS = tuple(map(name_key, _ENDINGS.split()))


def _stems(text: str) -> frozenset[str]:
    stems = set()
    for word in map(name_key, _WORDS.findall(text.replace("İ", "i").lower().translate(PLAIN_LETTERS))):
        ending = next((end for end in _FOLDED_ENDINGS if word.endswith(end) and len(word) - len(end) > 3), "")
        stems.add(word.removesuffix(ending))
    return frozenset(stems)


_FILLER_STEMS = _stems(_FILLERS)
_BY_PHRASE = {
    _stems(phrase) - _FILLER_STEMS: str(meaning)
    for meaning, phrases in BUILT_IN.items()
    for phrase in phrases.split(", ")
}
_BY_KEY = {name_key(word): str(meaning) for meaning, words in BUILT_IN.items() for word in words.split(", ")}
_BY_KEY |= {name_key(meaning): meaning for meaning in MEANINGS}


class Vocabulary:
    """The built-in words under a plant's own, which are given as word → meaning."""

    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        self._own = {name_key(word): meaning for word, meaning in (own or {}).items()}

    def meaning(self, word: str, category: str = "") -> str | None:
        """A state, a derating or SKIP; None for what has to be asked. `category` is that of the request."""
        if not (word and category):
            return self._phrase(word or category)
        both = pair(word, category)
        if name_key(both) in self._own:
            return self._own[name_key(both)]
        kind, urgency = self._phrase(word), self._phrase(category)
        if not self._own.keys() & {name_key(word), name_key(category)} and (whole := _built_in(both)):
            return whole
        if _stems(category) & _stems("unplanned unscheduled") and kind and _family(kind) == Family.PLANNED:
            urgency = State.MAINTENANCE
        return _combine(kind, urgency)

    def _phrase(self, text: str) -> str | None:
        """The whole of it, or its parts if all are known and agree: "Scheduled (Planned)", "ТР / неплановая"."""
        if found := self._own.get(name_key(text)) or _built_in(text):
            return found
        parts = [part.strip() for part in _BREAKS.split(text) if _stems(part) - _FILLER_STEMS]
        if len(parts) == 1:
            parts = parts[0].split(maxsplit=1) if len(parts[0].split()) <= 3 else []
        if not 2 <= len(parts) <= 6:
            return None
        meanings = [self._own.get(name_key(part)) or _built_in(part) for part in parts]
        meaning = meanings[0]
        for other in meanings[1:]:
            meaning = _combine(meaning, other)
        return meaning


def pair(word: str, category: str) -> str:
    """How a type and a category are named together, in questions and in a plant's table."""
    return " / ".join(filter(None, (word, category)))


def never_took_place(status: str) -> bool:
    """Whether a request's status says that it was cancelled, rejected or the like."""
    words = [name_key(word) for word in _WORDS.findall(status)]
    others = [word for word in words if word not in map(name_key, _CANCELLATION)]
    if others != words and any(word.startswith(_prefixes(_NOT_GRANTED)) for word in others):
        return False  # it was the cancellation that did not go through
    for before, word in zip(["", *words], words, strict=False):
        if word.startswith(_prefixes(_HAPPENED if before in _NOT else _NEVER_HAPPENED)):
            return True
        if word.startswith(_prefixes("unapprov disapprov несогласован непринят")):
            return True
    return False


def is_status(text: str) -> bool:
    """Whether a word tells what became of a request, rather than the state of a unit."""
    return never_took_place(text) or name_key(text).startswith(_prefixes(f"{_HAPPENED} {_UNDER_WAY_OR_DONE}"))


def _prefixes(words: str) -> tuple[str, ...]:
    return tuple(map(name_key, words.split()))


def _built_in(text: str) -> str | None:
    stems = _stems(text) - _FILLER_STEMS
    return (
        _BY_KEY.get(name_key(text.replace(".", "")))
        or _BY_PHRASE.get(stems)
        or _BY_PHRASE.get(stems - _stems(_REQUEST))
    )


def _family(meaning: str) -> Family | None:
    return None if meaning == SKIP else (DERATINGS.get(meaning) or State(meaning)).family


def _combine(kind: str | None, urgency: str | None) -> str | None:
    """A repair asked for outside the plan takes the family of its request. Words that conflict are asked about."""
    if kind is None or urgency is None or SKIP in (kind, urgency):
        return SKIP if kind == SKIP else None
    first, second = _family(kind), _family(urgency)
    if first == second:
        return urgency if kind == first or urgency in DERATINGS else kind
    if kind in DERATINGS or urgency in DERATINGS:
        return None
    if urgency == State.PLANNED:
        return None if first == Family.FORCED else kind
    if second in (Family.FORCED, Family.MAINTENANCE) and first in (Family.PLANNED, Family.MAINTENANCE):
        return str(urgency)
    if first in (Family.FORCED, Family.MAINTENANCE) and second == Family.PLANNED:
        return kind
    if kind == State.PLANNED:
        return urgency
    return kind if (first, second) == (Family.FORCED, Family.MAINTENANCE) else None
