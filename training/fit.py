"""Fits the network: crops, losses and the loop."""

from __future__ import annotations

import time
from collections import defaultdict
from pathlib import Path

import numpy as np
import torch
from examples import Example
from muon import Muon
from network import CUTOFFS, MIN_SEPARATION, Refiner
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

MUON_RATE = 0.012
ADAM_RATE = 0.003
DECAY = 0.05
CUTOFF_WEIGHTS = torch.tensor([1.0, 0.4, 0.25, 0.3])
VERSION_WEIGHTS = (1.5, 0.9, 0.7, 0.5, 0.25)  # Of a deep family, against 1 for a shallow one.


def crop(length: int, most: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """One stretch of the chain, or two. Few sizes occur, since PyTorch compiles code for each."""
    size = min(length, most) // 4 * 4
    start, other = np.sort(rng.integers(0, length - size + 1, 2))
    positions = np.arange(size)
    if length - size < 24 or rng.random() < 0.5:
        return positions + rng.choice([start, other])
    return positions + np.where(positions < rng.uniform(0.35, 0.65) * size, start, other)


def inputs(example: Example, positions: NDArray[np.int64]) -> tuple[Tensor, Tensor, Tensor]:
    pairs = torch.from_numpy(example.pairs[np.ix_(positions, positions)]).float()
    return torch.from_numpy(example.columns), pairs, torch.from_numpy(positions)


def pair_loss(passes: tuple[Tensor, Tensor], example: Example, at: NDArray[np.int64]) -> Tensor:
    """Cross-entropy at each cutoff, for both passes."""
    distances = example.family.distances[np.ix_(at, at)]
    contacts = example.family.contacts[np.ix_(at, at)]
    # Soft edges tell the network how near a pair was to the cutoff.
    targets = torch.from_numpy((np.float32(CUTOFFS)[:, None, None] - distances) / 0.4).sigmoid()
    targets[0] = torch.from_numpy(np.where(contacts < 0, np.nan, contacts))
    separation = np.abs(at[:, None] - at)
    counted = torch.from_numpy(np.select([separation >= MIN_SEPARATION, separation > 0], [1, 0.3]))
    weights = ~targets.isnan() * counted.float() * CUTOFF_WEIGHTS[:, None, None]
    first, second = (
        functional.binary_cross_entropy_with_logits(
            x, targets.nan_to_num(), weights, reduction="sum"
        )
        for x in passes
    )
    return (0.3 * first + second) / 2000


def column_loss(network: Refiner, example: Example) -> Tensor:
    """Local shape and burial, learned from whole chains at little cost."""
    distances = example.family.distances
    length = len(distances)
    index = np.arange(length)
    padded = np.pad(distances, 2, constant_values=np.nan)
    spans = [padded[index + 2 - a, index + 2 + b] for a, b in ((1, 1), (1, 2), (2, 1), (2, 2))]
    apart = np.abs(index[:, None] - index) >= MIN_SEPARATION
    counts = [np.sqrt(((distances < cutoff) & apart).sum(1)) for cutoff in CUTOFFS]
    targets = np.stack(
        [(s - 8) / 2 for s in spans] + [c - m for c, m in zip(counts, (2, 1, 4.5, 3), strict=True)],
        1,
    )
    known = ~np.isnan(targets).any(1)
    guess = network.column_head(network.along_chain(torch.from_numpy(example.columns)))
    return (
        functional.smooth_l1_loss(
            guess[known], torch.from_numpy(targets[known]).float(), reduction="sum"
        )
        / 1000
    )


def log_odds(network: Refiner, example: Example) -> NDArray[np.float32]:
    with torch.no_grad():
        return network.eval()(*inputs(example, np.arange(len(example.scores))))[1][0].numpy()


def precision(scores: NDArray[np.float32], contacts: NDArray[np.int8], separation: int) -> float:
    """Of the best L pairs, where L counts resolved residues."""
    known = np.triu(contacts >= 0, separation)
    best = np.argsort(-scores[known], kind="stable")[: (contacts >= 0).any(1).sum()]
    return float(contacts[known][best].mean())


def report(network: Refiner, examples: list[Example]) -> str:
    rows = defaultdict(list)
    for example in examples:
        both = (example.scores, log_odds(network, example))
        rows[example.version if example.family.deep else -1].append(
            [precision(scores, example.family.contacts, s) for s in (5, 24) for scores in both]
        )
    return "; ".join(
        "{}: top L {:.3f} > {:.3f}, long {:.3f} > {:.3f}".format(
            "shallow" if version < 0 else f"version {version}", *np.mean(values, 0)
        )
        for version, values in rows.items()
    )


def fit(
    examples: list[Example], watched: list[Example], steps: int, seed: int, checkpoint: Path
) -> Refiner:
    """Returns a running average of the weights. `watched` is only reported on."""
    torch.manual_seed(seed)
    rng = np.random.default_rng(seed)
    network = Refiner()
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.996))
    ends = ("first_exit", "second_exit", "column_head")
    named = dict(network.named_parameters())
    hidden = [name for name, p in named.items() if p.ndim > 1 and not name.startswith(ends)]
    optimizers = [
        Muon([named.pop(name) for name in hidden], MUON_RATE, DECAY),
        torch.optim.Adam(named.values(), ADAM_RATE, betas=(0.9, 0.98), fused=True),
    ]
    parts = [network, average, *optimizers]
    start = 0
    if checkpoint.exists():
        start, rng.bit_generator.state, dropout_state, states = torch.load(checkpoint)
        torch.set_rng_state(dropout_state)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)

    # A long chain holds more crops than a short one.
    chances = np.array(
        [
            len(e.scores) ** 0.7 * (VERSION_WEIGHTS[e.version] if e.family.deep else 1)
            for e in examples
        ]
    )
    chains = [e for e in examples if e.version == 0 and np.isfinite(e.family.distances).any()]

    losses = []
    for step in range(start, steps):
        example = examples[rng.choice(len(examples), p=chances / chances.sum())]
        # Small crops give more steps; the last ones show the network what whole chains are like.
        most = 96 if step < 0.4 * steps else 128 if step < 0.88 * steps else 208
        positions = crop(len(example.scores), most, rng)
        loss = pair_loss(network(*inputs(example, positions)), example, positions)
        losses.append(loss.item() * 100 / len(positions))
        network.zero_grad()
        (loss + column_loss(network, chains[rng.integers(len(chains))])).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 3.0, error_if_nonfinite=True)
        pace = min((step + 1) / 40, 1, 1.6 * (1.01 - step / steps))
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = pace * optimizer.defaults["lr"]
            optimizer.step()
        average.update_parameters(network)
        if (step + 1) % 100 == 0 or step + 1 == steps:
            states = [part.state_dict() for part in parts]
            state = step + 1, rng.bit_generator.state, torch.get_rng_state(), states
            torch.save(state, checkpoint.with_suffix(".tmp"))
            checkpoint.with_suffix(".tmp").replace(checkpoint)
        if (step + 1) % 500 == 0:
            print(
                f"step {step + 1}, {time.process_time():.0f} s, loss {np.mean(losses[-500:]):.3f};",
                report(average.module, watched),
                flush=True,
            )
    return average.module
