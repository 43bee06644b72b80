"""The optimiser: whitened momentum for the filters, and Adam for the rest.

Whitening a layer's momentum, so that it moves as far along every direction, is the idea of Muon (Jordan and
others, 2024). A normalisation follows every filter, so a filter's length means nothing: it is held at 1,
and the learning rate is the angle by which a step turns it.
"""

from typing import Any

import torch
from torch import Tensor

from network import Layer, Network

TURN, ADAM_RATE = 0.006, 0.003  # at the top of the schedule
MOMENTUM = 0.93
DAMPING = 1e-5  # directions with less than this share of the momentum's energy are not raised to full length


def whiten(rows: Tensor) -> Tensor:
    """The nearest matrix whose singular values are all 1."""
    if rows.shape[0] > rows.shape[1]:
        return whiten(rows.T).T
    rows = rows / torch.linalg.norm(rows).clamp(min=1e-20)
    energies, directions = torch.linalg.eigh(rows @ rows.T)
    whitened: Tensor = (directions * (energies.relu() + DAMPING).rsqrt()) @ directions.T @ rows
    return whitened


def lengths(filters: Tensor) -> Tensor:
    return filters.square().sum((1, 2, 3), keepdim=True).sqrt().clamp(min=1e-12)


class Optimiser:
    def __init__(self, network: Network) -> None:
        self.filters = [layer.conv.weight for layer in network.modules() if isinstance(layer, Layer)]
        self.momenta = [torch.zeros_like(filters) for filters in self.filters]
        rest = [p for p in network.parameters() if all(p is not filters for filters in self.filters)]
        self.adam = torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01)
        for filters in self.filters:
            filters.data /= lengths(filters.data)

    def step(self, rate: float) -> None:
        """Applies and clears the gradients, at a rate from 0 to 1."""
        self.adam.param_groups[0]["lr"] = rate * ADAM_RATE
        self.adam.step()
        self.adam.zero_grad(set_to_none=True)
        for filters, momentum in zip(self.filters, self.momenta):
            if filters.grad is None:
                continue
            ahead = filters.grad.add_(momentum.mul_(MOMENTUM).add_(filters.grad), alpha=MOMENTUM).permute(0, 2, 3, 1)
            turn = whiten(ahead.flatten(1)).reshape(ahead.shape).permute(0, 3, 1, 2)
            filters.data.sub_(turn, alpha=rate * TURN).div_(lengths(filters.data))
            filters.grad = None

    def state_dict(self) -> dict[str, Any]:
        return {"momenta": self.momenta, "adam": self.adam.state_dict()}

    def load_state_dict(self, state: dict[str, Any]) -> None:
        self.momenta = state["momenta"]
        self.adam.load_state_dict(state["adam"])
