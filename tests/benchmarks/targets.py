"""Runs the parts of a benchmark, each of which yields lines and whether their target is met."""

from olas_core.solving import prepare


def report(parts, names, *arguments):
    """Of the parts with these names, or of all. Returns the exit code."""
    by_name, missed = {part.__name__: part for part in parts}, 0
    prepare(with_search=True, with_sharing=True)
    for name in names or by_name:
        print(name)
        for line, met in by_name[name](*arguments):
            print(f"  {'ok  ' if met else 'MISS'} {line}", flush=True)
            missed += not met
    return 1 if missed else 0
