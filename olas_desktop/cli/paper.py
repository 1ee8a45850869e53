"""``olas paper``: rerun the paper's experiments on synthetic instances."""

from __future__ import annotations

import argparse

from olas_core.genetic_settings import VARIANTS

_COUNTS = range(10, 101, 10)
_GROUPS = ("G1", "G2", "G3")
_FIGURE_GENERATIONS = 5000


def add_parser(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    summary = "rerun the experiments of the paper behind the model"
    parser = commands.add_parser(
        "paper",
        help=summary,
        description=f"{summary.capitalize()} (doi:10.3390/app10103366): tables 3 to 8 and "
        "figure 3, on synthetic instances, with the gap to the proved optimum.",
    )
    parser.add_argument(
        "--instances",
        type=_positive,
        default=100,
        metavar="N",
        help="per size and group (default: %(default)s, as in the paper)",
    )
    parser.add_argument(
        "--group",
        choices=_GROUPS,
        default="G2",
        help="the price steps of tables 3 to 7 and figure 3 (default: %(default)s)",
    )
    parser.set_defaults(run=_run)


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 10000")
    return int(text)


def _run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from olas_core.experiments import run_trial
    from olas_desktop.cli.text import table_text
    from olas_planner.report import paper

    # Every round has all sizes and groups, so the bar's estimate of the time left holds.
    jobs = [
        (count, seed, group, VARIANTS if group == args.group else ("paper",))
        for seed in range(args.instances)
        for count in _COUNTS
        for group in _GROUPS
    ]
    trials = [run_trial(*job) for job in tqdm(jobs, desc="Solving", unit=" instances")]
    chosen = [trial for trial in trials if trial.group == args.group]
    long_run = run_trial(_COUNTS[-1], 0, args.group, ("paper",), _FIGURE_GENERATIONS)
    tables = (
        *paper.search_tables(chosen),
        paper.bounds_table(chosen),
        paper.behaviour_table(trials),
        paper.convergence_figure(long_run),
    )
    print("\n\n".join(map(table_text, tables)))
    return 0
