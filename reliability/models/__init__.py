from reliability.models.analysis import Analysis
from reliability.models.event import Event
from reliability.models.words import Spelling, StateWord

__all__ = ["Analysis", "Event", "Spelling", "StateWord"]
