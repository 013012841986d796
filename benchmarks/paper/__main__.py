"""Reproduce Fang, Liu and Zhang's table and plots, and write them into docs/paper.md."""

import argparse
import sys

from benchmarks.paper import plots, tables
from benchmarks.machine import description
from tests.verification.pages import write_block
from tests.verification.runs import ROOT, RunFailed

PAGE = ROOT / "docs/paper.md"
PARTS = list(plots.PLOTS)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev paper", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; the default is all")
    parser.add_argument("--repeats", type=int, default=3,
                        help="runs of each case, of which the fastest counts (default: 3)")
    args = parser.parse_args()
    for part in set(args.parts) - set(PARTS):
        parser.error(f"no part is called {part}. There are: {', '.join(PARTS)}")
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    for part in args.parts or PARTS:
        print(part, flush=True)
        try:
            if part in tables.TABLES:
                text = tables.TABLES[part](args.repeats)
                print(text, end="\n\n", flush=True)
                write_block(PAGE, part, text)
            plots.save(part, ROOT / f"docs/images/paper-{part}.png")
        except RunFailed as failure:
            print(failure, file=sys.stderr)
            return 1
    write_block(PAGE, "machine", f"The times were measured on one core of: {description()}.")
    print(f"Wrote {PAGE} and its plots.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
