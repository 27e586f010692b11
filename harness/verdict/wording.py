"""Put outcomes into words."""

from collections.abc import Sequence

from ..writing.plurals import counted
from .outcomes import Outcome, Reason

MAX_DETAILS = 5  # For one reason. The JSON has them all.


def describe_outcomes(outcomes: Sequence[Outcome]) -> str:
    """Return a list of the outcomes, such as "2 run dates, 1 ignored line"."""
    phrases = []
    for reason in Reason:
        alike = [outcome for outcome in outcomes if outcome.reason is reason and outcome.times]
        if alike:
            phrases.append(_describe_reason(reason, alike))
    return ", ".join(phrases)


def _describe_reason(reason: Reason, outcomes: Sequence[Outcome]) -> str:
    """Return the count of outcomes that share a `reason`, with its words and the first few details."""
    text = f"{counted(sum(outcome.times for outcome in outcomes), reason.noun)} {reason.phrase}".rstrip()
    details = list(dict.fromkeys(outcome.detail for outcome in outcomes if outcome.detail))
    if len(details) > MAX_DETAILS:
        details[MAX_DETAILS:] = [f"and {len(details) - MAX_DETAILS:,} more"]
    return f"{text} ({', '.join(details)})" if details else text
