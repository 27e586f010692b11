"""`make mutation`: plant seeded faults in the port, and count those that `fanfold check`'s decks catch."""

import hashlib
import signal
import sys
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path

from fanfold.harness.check.model import Plan
from fanfold.harness.check.programs.decks import ProgramTarget
from fanfold.harness.engines.running import disagreement, run_fortran, run_port
from fanfold.harness.engines.workers import core_count, worker_pool
from fanfold.harness.subjects import PROGRAMS
from fanfold.legacy_fortran.loader import Call, Written
from tools import dropped_keys
from tools.mutants import Mutant, mutants

SEED = 0
MUTANTS = {"calib": 400, "cuds": 100}
DECKS = 50  # As in a check, and with its golden decks and boundaries.
TARGET = 0.95
SECONDS = 5  # Of processor time. A sound port takes under one for the largest deck.
REASONS = Path(__file__).with_name("survivors.toml")


def sample(program: str) -> list[Mutant]:
    """Every tie, and others by a hash of each name, so that an edit leaves the rest of the sample alone."""
    every = list(mutants(program, Path(__file__).parent.parent / "port" / program, ties=True))
    every.sort(key=lambda m: hashlib.sha256(f"{SEED} {m.name}".encode()).digest())
    return [m for m in every if m.kind == "tie"] + [m for m in every if m.kind != "tie"][: MUTANTS[program]]


@cache
def net(program: str) -> list[tuple[list[str], list[Call], Written]]:
    """Each deck with the FORTRAN's answer, which the sound port must give too."""
    trials, target = [], ProgramTarget(PROGRAMS[program])
    plan = Plan(target, decks=DECKS, seed=SEED)
    for source in target.sources(plan):
        deck = target.deck(plan, source)
        calls = deck.program.main_calls(target.port_settings(plan, source, deck))
        written = run_fortran(program, deck.cards, calls)
        if found := disagreement(written, run_port(program, deck.cards, calls)):
            raise RuntimeError(f"the port fails on {deck.name} before any mutation: {found}")
        trials.append((deck.cards, calls, written))
    return trials


def fate(mutant: Mutant) -> str:
    trials = net(mutant.program)
    function = mutant.target()
    sound, function.__code__ = function.__code__, mutant.code()
    signal.signal(signal.SIGVTALRM, _time_out)
    try:
        for at, (cards, calls, written) in enumerate(trials):
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
            if disagreement(written, run_port(mutant.program, cards, calls)):
                trials.insert(min(at, 1), trials.pop(at))  # A deck that catches one is likely to catch more.
                return "differed"
    except TimeoutError:
        return "hung"
    except Exception:
        return "crashed"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        function.__code__ = sound
    return "survived"


def _time_out(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    reasons = {
        name: entry["why"]
        for entry in tomllib.loads(REASONS.read_text()).get("survivors", ())
        for name in entry["mutants"]
    }
    chosen = [mutant for program in PROGRAMS for mutant in sample(program)]
    with worker_pool(core_count()) as pool:
        dropping = pool.map(dropped_keys.fates, PROGRAMS)
        fates = list(pool.map(fate, chosen))
        keys = {name: caught for found in dropping for name, caught in found.items()}
    survivors = [mutant.name for mutant, end in zip(chosen, fates, strict=True) if end == "survived"]
    survivors += [name for name, seen in keys.items() if not seen]
    for name in sorted(survivors):
        print(f"{name}\n    {reasons.get(name, 'NO REASON IS GIVEN')}")
    for counts in (Counter(mutant.kind for mutant in chosen), Counter(fates)):
        print(", ".join(f"{count} {word}" for word, count in counts.most_common()))
    # Many comparisons can never tie, so those mutants are only compared with their list.
    ties, others = (
        [m.name not in survivors for m in chosen if (m.kind == "tie") == tie] for tie in (True, False)
    )
    for words, caught in (("ties", ties), ("dropped keys", [*keys.values()]), ("other mutants", others)):
        print(f"A check catches {sum(caught)} of {len(caught)} {words} ({sum(caught) / len(caught):.1%})")
    if sum(others) < TARGET * len(others) or set(survivors) != set(reasons):
        stale = "".join(f"\nCaught, or gone: {name}" for name in set(reasons) - set(survivors))
        sys.exit(f"Failed: catch {TARGET:.0%}, and list just the survivors in {REASONS.name}.{stale}")


if __name__ == "__main__":
    main()
