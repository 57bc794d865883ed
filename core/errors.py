"""Expected failures, as against crashes."""


class UserError(Exception):
    """A failure that the user can understand and act on. Its text is already worded for them."""


class Conflict(UserError):
    """Somebody else got there first."""
