"""Compare runs with published and exact results, and write the tables of docs/verification.md."""

import argparse
import os
import sys
import time

from .ordinary.generator import DEFAULT_COUNT, DEFAULT_SEED
from .ordinary.study import ordinary
from .pages import table, write_block
from .runs import ROOT, SOLVER_VARIABLE, RunFailed
from .studies import STUDIES
from .trials import Skipped, Trial

MET, MISSED = "met", "**missed**"
ORDINARY = "ordinary"


def attempt(trial: Trial) -> list[list[str]]:
    """Run a trial, print its figures, and return them as rows of a table."""
    rows, start = [], time.perf_counter()
    try:
        for figure in trial.figures():
            rows.append([figure.name, figure.measured, figure.limit, MET if figure.met else MISSED])
    except Skipped as reason:
        rows.append([str(reason), "", "", "skipped"])
    except RunFailed as failure:
        print(failure, file=sys.stderr)
        rows.append([f"The run ended with status {failure.status}", "", "", MISSED])
    print(f"  {trial.name} ({time.perf_counter() - start:.1f} s)")
    for name, measured, limit, verdict in rows:
        print(f"    {name:<60}{measured:>10}  {limit:<10}{verdict}", flush=True)
    return [[trial.name if i == 0 else "", *row] for i, row in enumerate(rows)]


def main() -> int:
    names = [*STUDIES, ORDINARY]
    parser = argparse.ArgumentParser(prog="./dev verify", description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY",
                        help=f"any of {', '.join(names)}; the default is all")
    parser.add_argument("--no-write", action="store_true", help="leave the page as it is")
    parser.add_argument("--seed", type=int, default=DEFAULT_SEED,
                        help="of the ordinary cases; only the default's table is written")
    parser.add_argument("--count", type=int, default=DEFAULT_COUNT,
                        help="of the ordinary cases; only the default's table is written")
    parser.add_argument("--linear-solver", metavar="TYPE",
                        help="such as trilinos; only the default's tables are written")
    args = parser.parse_args()
    if args.linear_solver:
        os.environ[SOLVER_VARIABLE] = args.linear_solver
        args.no_write = True
    if args.count < 1:
        parser.error("--count must be at least 1")
    for name in set(args.studies) - set(names):
        parser.error(f"no study is called {name}. There are: {', '.join(names)}")
    studies = {**STUDIES, ORDINARY: ordinary(args.seed, args.count)}
    usual = (args.seed, args.count) == (DEFAULT_SEED, DEFAULT_COUNT)
    verdicts = []
    for name in args.studies or names:
        print(name, flush=True)
        rows = [row for trial in studies[name] for row in attempt(trial)]
        verdicts += [row[-1] for row in rows]
        if not args.no_write and (usual or name != ORDINARY):
            write_block(ROOT / "docs/verification.md", name,
                        table(["Run", "Figure", "Measured", "Bound", ""], rows))
    print(f"{verdicts.count(MET)} met, {verdicts.count(MISSED)} missed, "
          f"{verdicts.count('skipped')} skipped")
    return 1 if MISSED in verdicts else 0


if __name__ == "__main__":
    sys.exit(main())
