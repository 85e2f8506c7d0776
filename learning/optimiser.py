"""The training loop that rule fitting and the networks share."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from torch import Tensor, optim


class Schedule(NamedTuple):
    """The number of steps and the first learning rate."""

    steps: int
    learning_rate: float


def minimise(parameters: Iterable[Tensor], loss: Callable[[], Tensor], schedule: Schedule) -> None:
    """Minimise `loss` with Adam. The learning rate falls to zero by cosine annealing."""
    optimiser = optim.Adam(parameters, schedule.learning_rate, betas=(0.9, 0.99), fused=True)
    scheduler = optim.lr_scheduler.CosineAnnealingLR(optimiser, schedule.steps)
    for _ in range(schedule.steps):
        loss().backward()
        optimiser.step()
        optimiser.zero_grad()
        scheduler.step()
