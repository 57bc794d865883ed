"""What the apps above may listen to."""

from django.dispatch import Signal

# Sent after the commit, with `plant`, `user` and `months` (their first days, oldest first), when the data of those
# months has changed, or the catalogue by which they are judged.
months_changed = Signal()
