"""The ``olas`` command. Each subcommand loads what it needs, so that ``--help`` is instant."""

from __future__ import annotations

import argparse
import errno
import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from olas_core.genetic_settings import VARIANTS, GeneticSettings
from olas_desktop.cli import paper
from olas_desktop.cli.console import print_faults, showing_compilation, tolerate_any_text
from olas_desktop.cli.reading import read_study
from olas_planner import InputError, SaveError
from olas_planner.base.version import __version__

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit code: 0 with a plan, 2 on bad input or an output that cannot be written."""
    tolerate_any_text()
    try:
        args = _parser().parse_args(argv)
    except SystemExit as ending:
        return ending.code if isinstance(ending.code, int) else _BAD_INPUT
    try:
        with showing_compilation():
            code: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        print_faults((*error.faults, *error.warnings))
        return _BAD_INPUT
    except SaveError as error:
        print(f"Error: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        is_invalid = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
        if not (isinstance(error, BrokenPipeError) or is_invalid):
            raise
        # The reader has left, as `head` does. Python would flush into the pipe again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    return code


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="olas",
        description="Choose the suppliers, price policies and order release dates of an assembly "
        "at least expected cost. For the window, run olas-desktop.",
    )
    parser.add_argument("--version", action="version", version=f"OLAS Planner {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    summary = "find the best plan"
    solve = commands.add_parser(
        "solve", help=summary, description=f"{summary.capitalize()}. Ctrl+C keeps the best so far."
    )
    _add_input_options(solve)
    _add_run_options(solve, "auto")
    solve.set_defaults(run=_solve)

    summary = "say what to order and chase today, given stock and open orders"
    replan = commands.add_parser("replan", help=summary, description=summary.capitalize())
    _add_input_options(replan)
    _add_run_options(replan, "exact")
    replan.add_argument(
        "--received",
        action="append",
        default=[],
        metavar="ORDER",
        help="with --update: first move this open order to Deliveries and Stock",
    )
    replan.add_argument(
        "--placed",
        nargs="?",
        const="",
        metavar="ORDER",
        help="with --update: then record this week's orders in Open orders, under this number",
    )
    replan.set_defaults(run=_replan)

    summary = "find the break-even price of every offer"
    negotiate = commands.add_parser("negotiate", help=summary, description=summary.capitalize())
    _add_input_options(negotiate)
    negotiate.set_defaults(run=_negotiate)

    paper.add_parser(commands)
    return parser


def _add_run_options(parser: argparse.ArgumentParser, method: str) -> None:
    parser.add_argument(
        "--method",
        choices=("auto", "ga", "exact"),
        default=method,
        help="ga: the genetic algorithm; exact: the proof; auto: both (default: %(default)s)",
    )
    parser.add_argument(
        "--variant",
        choices=VARIANTS,
        default=GeneticSettings().variant,
        help="of the genetic algorithm (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", type=_seed, default=0, metavar="N", help="the same seed gives the same plan"
    )
    parser.add_argument(
        "--time-limit", type=_seconds, metavar="SECONDS", help="then return the best plan found"
    )
    parser.add_argument(
        "--update", action="store_true", help="write the results into the workbook that is read"
    )
    parser.add_argument(
        "--sheets",
        choices=("plan", "all"),
        help="plan: only the sheets to act on; all: every analysis too (the default of solve -o)",
    )
    parser.add_argument(
        "--orders", type=Path, metavar="FOLDER", help="write each supplier's orders, ready to send"
    )
    parser.add_argument(
        "--csv", type=Path, metavar="OUT.csv", help="write the orders as a flat file for an ERP"
    )
    # Abbreviations that these options would otherwise make ambiguous.
    parser.add_argument("--o", dest="output", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--c", dest="column", action="append", help=argparse.SUPPRESS)


def _add_input_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="a workbook, price list or ERP export"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT.xlsx", help="write the results to a workbook"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar='"NAME=VALUE"',
        help='give or override a setting, as in --set "Backlog cost=50"',
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar='"OURS=THEIRS"',
        help='say which header is which column, as in --column "Supplier=Vendor"',
    )


def _seed(text: str) -> int:
    if not text.isdecimal() or len(text) > 20 or int(text) >= 2**64:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 to 2^64 - 1")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, such as 2.5")
    return seconds


def _solve(args: argparse.Namespace) -> int:
    from olas_desktop.cli import solve

    return solve.run(read_study(args), args)


def _replan(args: argparse.Namespace) -> int:
    from olas_desktop.cli import replan

    return replan.run(read_study(args), args)


def _negotiate(args: argparse.Namespace) -> int:
    from olas_desktop.cli import negotiate

    return negotiate.run(read_study(args), args)
