from django.db import models
from django.utils import timezone


class FirstStartLink(models.Model):
    """The link that creates the administrator. Only its secret's digest is kept, and using it deletes the row."""

    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.digest[:8]
