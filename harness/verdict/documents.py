"""Format a verdict for the JSON that `diff`, `check` and `verify` print."""

from ..results import Json
from .model import Verdict, merged
from .outcomes import Outcome


def verdict_json(verdict: Verdict) -> Json:
    """Return the keys that the JSON of every comparison shares: `summary`, and any `provenance`."""
    summary = {
        "decision": verdict.decision.value,
        "total": verdict.total,
        "compared": verdict.compared,
        "partly_compared": verdict.partly_compared,
        "skipped": verdict.skipped,
        "disclosures": verdict.disclosures,
        "notices": list(verdict.notices),
        "outcomes": [_outcome_json(outcome) for outcome in merged(verdict.outcomes)],
    }
    if verdict.provenance is None:
        return {"summary": summary}
    return {"summary": summary, "provenance": verdict.provenance.as_json()}


def _outcome_json(outcome: Outcome) -> Json:
    """Return the JSON object for an outcome."""
    return {
        "outcome": outcome.reason.agreement.value,
        "reason": outcome.reason.name.lower(),
        "of": outcome.reason.noun,
        "count": outcome.times,
        "echo": outcome.echo,
        "detail": outcome.detail or None,
    }
