"""The refiner in PyTorch. cpp/src/learned/refiner/ computes the same, layer for layer.

Images are (side, side, channels). Every weight is stored as (inputs, outputs), and the layers are
made in the order in which model.cpp unpacks them.
"""

from __future__ import annotations

from dataclasses import dataclass

import torch
from numpy.random import Generator
from torch import Tensor, nn
from torch.nn import functional
from winograd import Filtering

COLUMN_INPUTS = 37
PAIR_INPUTS = 51
SEPARATION_INPUTS = 8
FARTHEST = 300
CHAIN_CHANNELS = 64
FINE_CHANNELS = 32
COARSE_CHANNELS = 64
STRIDE = 2
CHAIN_DILATIONS = (1, 2, 4, 1)
COARSE_BLOCKS = 6
FACTORS = 16
PATHS = 16
MOST_NEAR = 35
DROPOUT = 0.3
# The outputs are the log-odds of a distance below each of these, in A. Only the first ships.
CUTOFFS = (8.0, 6.0, 10.0, 13.0, 17.0)
COLUMN_TARGETS = 11


@dataclass(frozen=True)
class Inputs:
    """The whole of each chain, and some of their columns laid out on the side of an image."""

    chain_inputs: tuple[Tensor, ...]
    at: Tensor  # The column at each place, or -1 for a blank one.
    positions: Tensor  # Of each place, as are the chains.
    chains: Tensor
    pairs: Tensor


@dataclass(frozen=True)
class Outputs:
    log_odds: Tensor  # (cutoffs, side, side)
    near: Tensor  # The log-odds of each triangle update's gate, on the coarse image.


def dropped(x: Tensor, share: float, rng: Generator | None) -> Tensor:
    """Dropout, from a generator of the example's own, since threads share PyTorch's."""
    if rng is None:
        return x
    return x * (torch.from_numpy(rng.random(x.shape, "f4") > share) / (1 - share))


def symmetric(maps: Tensor) -> Tensor:
    return (maps + maps.transpose(-1, -2)) / 2


def separation_table() -> Tensor:
    """The inputs for each j - i from -FARTHEST to FARTHEST, and then for two chains."""
    offset = torch.arange(-FARTHEST, FARTHEST + 1.0)
    steps, side = offset.abs(), offset.sign()
    smooth = [steps.log1p() - 3.5, 8 / (2 + steps), side / 2, side * 8 / (4 + steps)]
    flags = [steps <= 1, steps == 2, (steps == 3) | (steps == 4), steps < 0]
    within = torch.stack(smooth + [2.0 * flag for flag in flags], 1)
    return torch.cat([within, torch.tensor([[2.0, 0, 0, 0, 0, 0, 0, 2]])])


class Layer(nn.Module):
    def __init__(self, inputs: int, outputs: int, gain: float = 0.58) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(inputs, outputs) * gain / inputs**0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, x: Tensor) -> Tensor:
        return functional.linear(x, self.weight.T, self.bias)

    def planes(self, image: Tensor) -> Tensor:
        """The same with the channels first."""
        flat = torch.addmm(self.bias[:, None], self.weight.T, image.flatten(0, 1).T)
        return flat.view(-1, *image.shape[:2])


class ChainBlock(nn.Module):
    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.dilation = dilation
        self.first = Layer(3 * CHAIN_CHANNELS, CHAIN_CHANNELS, gain=2**0.5)
        self.second = Layer(3 * CHAIN_CHANNELS, CHAIN_CHANNELS, gain=0)

    def forward(self, x: Tensor, rng: Generator | None) -> Tensor:
        def with_neighbours(x: Tensor, step: int) -> Tensor:
            padded = functional.pad(x, (0, 0, step, step))
            return torch.cat([padded[: -2 * step], x, padded[2 * step :]], 1)

        inner = self.first(with_neighbours(x.relu(), self.dilation)).relu()
        return x + self.second(with_neighbours(dropped(inner, DROPOUT, rng), 1))


class ImageBlock(nn.Module):
    """x + second(relu(first(relu(x)))), with 3 x 3 convolutions."""

    def __init__(self) -> None:
        super().__init__()
        self.first = Layer(9 * COARSE_CHANNELS, COARSE_CHANNELS, gain=2**0.5)
        self.second = Layer(9 * COARSE_CHANNELS, COARSE_CHANNELS, gain=0)

    def forward(self, x: Tensor, blank: Tensor) -> Tensor:
        def filtered(layer: Layer, image: Tensor, addend: Tensor | None) -> Tensor:
            taps = layer.weight.unflatten(0, (9, -1))
            return Filtering.apply(image, taps, layer.bias, blank, addend)

        return filtered(self.second, filtered(self.first, x, None), x)


class Triangle(nn.Module):
    """cpp/src/learned/refiner/triangle.hpp gives the equation."""

    def __init__(self) -> None:
        super().__init__()
        self.legs = Layer(COARSE_CHANNELS, 2 * PATHS + 1)
        self.exit = Layer(2 * PATHS, COARSE_CHANNELS, gain=0)
        self.legs.bias.data[-1] = -1.5

    def forward(self, x: Tensor, blank: Tensor, capped: bool) -> tuple[Tensor, Tensor]:
        legs, near = self.legs.planes(x).split(2 * PATHS)
        near = symmetric(near)
        first, second = functional.hardtanh(legs, -3, 3).chunk(2)
        weights = near.sigmoid() * (~blank / 4)
        if capped:  # Outside training, or long proteins would feed on their own paths.
            weights = weights / (4 * weights.sum(-1, keepdim=True) / MOST_NEAR).clamp(min=1)
        paths = (first * weights) @ second
        both = torch.cat([paths, paths.transpose(1, 2)]).flatten(1)
        return x + self.exit(both.T).view_as(x), near


class Refiner(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        state, row = CHAIN_CHANNELS + COLUMN_INPUTS, STRIDE * FINE_CHANNELS
        self.column_entry = Layer(COLUMN_INPUTS, CHAIN_CHANNELS)
        self.column_blocks = nn.ModuleList(map(ChainBlock, CHAIN_DILATIONS))
        self.as_row, self.as_column = (Layer(state, FINE_CHANNELS) for _ in range(2))
        self.row_factors, self.column_factors = (Layer(state, FACTORS) for _ in range(2))
        self.embedding = Layer(PAIR_INPUTS + SEPARATION_INPUTS + FACTORS, FINE_CHANNELS)
        self.down = nn.ModuleList(Layer(row, COARSE_CHANNELS, gain=0.4) for _ in range(STRIDE))
        self.coarse_blocks = nn.ModuleList(ImageBlock() for _ in range(COARSE_BLOCKS))
        self.triangles = nn.ModuleList(Triangle() for _ in range(COARSE_BLOCKS - 1))
        self.up = nn.ModuleList(Layer(COARSE_CHANNELS, row) for _ in range(STRIDE))
        self.exit = Layer(FINE_CHANNELS, len(CUTOFFS))
        self.column_head = Layer(
            CHAIN_CHANNELS, COLUMN_TARGETS
        )  # Local shape and burial, in training.
        self.exit.bias.data[:] = torch.tensor([-3.0, -4.0, -2.5, -1.5, -0.7])
        self.separations = separation_table()

    def along_chain(self, columns: Tensor, rng: Generator | None) -> Tensor:
        x = self.column_entry(dropped(columns, DROPOUT / 3, rng))
        for block in self.column_blocks:
            x = block(x, rng)
        return x.relu()

    def embedded(self, inputs: Inputs, states: Tensor) -> Tensor:
        """The embedding layer, in three parts, so that its inputs are never put side by side."""
        side = len(inputs.at)
        of_pair, of_separation, of_factors = self.embedding.weight.split(
            [PAIR_INPUTS, SEPARATION_INPUTS, FACTORS]
        )
        offsets = (inputs.positions - inputs.positions[:, None]).clamp(-FARTHEST, FARTHEST)
        index = offsets.masked_fill(inputs.chains != inputs.chains[:, None], FARTHEST + 1)
        table = torch.addmm(self.embedding.bias, self.separations, of_separation)
        x = table.index_select(0, index.flatten() + FARTHEST)
        x = x.addmm_(inputs.pairs.flatten(0, 1), of_pair).view(side, side, -1)
        x = x + self.as_row(states)[:, None] + self.as_column(states)
        by_row = self.row_factors(states)[:, :, None] * of_factors
        return torch.baddbmm(x, self.column_factors(states).expand(side, -1, -1), by_row)

    def forward(self, inputs: Inputs, rng: Generator | None = None) -> Outputs:
        """With `rng`, as in training."""
        along = torch.cat([self.along_chain(chain, rng) for chain in inputs.chain_inputs])
        fine = self.embedded(
            inputs, torch.cat([along, torch.cat(inputs.chain_inputs)], 1)[inputs.at]
        )

        blank = inputs.at < 0
        coarse_blank = blank[::STRIDE].contiguous()
        side = len(coarse_blank)
        shown = fine.relu() * ~(blank[:, None] | blank)[..., None] if blank.any() else fine.relu()
        rows = shown.view(side, STRIDE, side, -1).unbind(1)
        coarse = sum(layer(row.contiguous()) for layer, row in zip(self.down, rows, strict=True))
        gates = []
        for k, block in enumerate(self.coarse_blocks):
            coarse = block(coarse, coarse_blank)
            if k < len(self.triangles):
                coarse, near = self.triangles[k](coarse, coarse_blank, capped=rng is None)
                gates.append(near)

        coarse = coarse.relu()
        fine = fine + torch.stack([layer(coarse) for layer in self.up], 1).view_as(fine)
        log_odds = symmetric(self.exit.planes(fine.relu()))
        return Outputs(log_odds, torch.cat(gates))
