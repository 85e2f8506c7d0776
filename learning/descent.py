"""Gradient descent, for rule numbers and networks alike."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor
from torch.optim.adam import adam

_MOMENTUM, _MEMORY = 0.9, 0.99


class Schedule(NamedTuple):
    steps: int
    size: float


def descend(parameters: Sequence[Tensor], loss: Callable[[], Tensor], schedule: Schedule) -> None:
    """Adam, with a step size that falls to zero along half a cosine."""
    # The functional form, because torch.optim.Adam takes two seconds to import its compiler.
    means, squares = ([torch.zeros_like(p) for p in parameters] for _ in range(2))
    counts = [torch.zeros(()) for _ in parameters]
    steps, size = schedule
    for step in range(steps):
        gradients = torch.autograd.grad(loss(), parameters)
        with torch.no_grad():
            adam(
                list(parameters),
                [gradient.contiguous() for gradient in gradients],
                means,
                squares,
                [],
                counts,
                fused=True,
                amsgrad=False,
                beta1=_MOMENTUM,
                beta2=_MEMORY,
                lr=size * (1 + math.cos(math.pi * step / steps)) / 2,
                weight_decay=0.0,
                eps=1e-8,
                maximize=False,
            )
