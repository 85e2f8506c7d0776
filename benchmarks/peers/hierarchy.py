"""The hierarchy that every engine in the benchmark evaluates: 20 goals, 3 inputs, 9 rules each.

The goals form a binary tree. A goal's inputs are its children, made up to three with findings.
"""

import time

GOALS = 20
# Wide, so that nine rules leave no combination of three inputs uncovered.
TERMS = {"low": (-100, 0, 100), "middle": (-50, 50, 150), "high": (0, 100, 200)}
# The term of each input, and of the conclusion. The third input takes each term three times.
RULES = [
    ((a, b, (a + b) % 3), round((a + b + (a + b) % 3) / 3)) for a in range(3) for b in range(3)
]


def children(goal):
    return [child for child in (2 * goal + 1, 2 * goal + 2) if child < GOALS]


def cases_per_second(run, count, rounds=3):
    """By the clock and by processor time: the best of several rounds, after one to warm up."""
    run()
    times = []
    for _ in range(rounds):
        clock, cpu = time.perf_counter(), time.process_time()
        run()
        times.append((time.perf_counter() - clock, time.process_time() - cpu))
    return [count / min(each) for each in zip(*times, strict=True)]
