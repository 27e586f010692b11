"""The date of a run, which the environment variable SOURCE_DATE_EPOCH can fix."""

import os
from datetime import UTC, datetime

from .errors import InputError


def current_date() -> datetime:
    """Return the time that SOURCE_DATE_EPOCH gives, in UTC, or else the present time in the local zone."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "")
    if not seconds:
        return datetime.now().astimezone()
    try:
        return datetime.fromtimestamp(int(seconds), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH is {seconds!r}, but it must be a whole number of seconds since 1970"
        ) from None


def default_run_date() -> datetime:
    """Return the date for a run that is given none. It has no time zone, since a printout shows none."""
    return current_date().replace(tzinfo=None)
