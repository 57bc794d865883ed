"""A plant's own words: for states, and for varieties that it spells in more than one way."""

from django.db import models

from core.plants.models import Plant
from reliability.states import MEANINGS


class StateWord(models.Model):
    """Outranks the built-in meaning of the same word."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="state_words")
    word = models.TextField()
    key = models.TextField()
    meaning = models.CharField(max_length=32)

    class Meta:
        ordering = ["key"]
        constraints = [
            models.UniqueConstraint(fields=["plant", "key"], name="state_word_means_one_thing"),
            models.CheckConstraint(condition=models.Q(meaning__in=MEANINGS), name="state_word_meaning_known"),
        ]

    def __str__(self) -> str:
        return self.word


class Spelling(models.Model):
    """`spelling` counts as `variety`. Events keep what was written, so a join can be taken back."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="spellings")
    attribute = models.TextField()
    spelling = models.TextField()
    variety = models.TextField()

    class Meta:
        ordering = ["attribute", "variety", "spelling"]
        constraints = [models.UniqueConstraint(fields=["plant", "attribute", "spelling"], name="spelling_joined_once")]

    def __str__(self) -> str:
        return f"{self.spelling} → {self.variety}"
