"""Fits the U-Net of priors/histories/unet.ts, with PyTorch on the processor.

Usage: fit_unet.py FOLDER DESCRIPTION STEPS WEIGHTS.json. FOLDER has files ROWSxCOLUMNSx*.f32 of records. A record is the
kind of geology, the mesh's depth in spacings, the range of the rock's contrasts and that of the cells' means; and then,
for each column, the maps, their unit, and the true contrast of each layer.

The mean is fitted to the relative model error, the deviation to the size of the mean's error, and the kinds by cross
entropy. Matrices are stepped by Muon (Jordan and others 2024), and the rest by Adam.
"""

import base64
import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional as F

BATCH = 16
RATE, ADAM_RATE, DECAY, MOMENTUM = 0.003, 5e-4, 0.03, 0.95
WIDTHS, HEAD, OUTPUTS = (48, 64, 80, 80), 96, 64
DEVIATION_WEIGHT, KIND_WEIGHT = 0.15, 0.05
# As in history-network.ts: the maps of the contrasts, and the size of a typical contrast in the maps' unit.
CONTRAST_MAPS, TYPICAL = 6, 4.0


class UNet(nn.Module):
    """Its convolutions are listed in the order of their use."""

    def __init__(self, inputs):
        super().__init__()
        self.convolutions = nn.ModuleList()
        self.add(inputs, WIDTHS[0])
        self.add(WIDTHS[0], WIDTHS[0], gain=0.3)
        for finer, width in zip(WIDTHS, WIDTHS[1:]):
            self.add(finer, width, stride=2)
            self.add_block(width)
        for width, coarser in list(zip(WIDTHS, WIDTHS[1:]))[::-1]:
            self.add(coarser, width, size=1, gain=0.7)
            self.add_block(width)
        self.add(WIDTHS[0], HEAD, size=1)
        self.add(HEAD, OUTPUTS, size=1, gain=0.05)

    def add(self, inputs, outputs, size=3, stride=1, gain=1.0):
        convolution = nn.Conv2d(inputs, outputs, size, stride, size // 2)
        nn.init.normal_(convolution.weight, std=gain * (1.5 / (inputs * size * size)) ** 0.5)
        nn.init.zeros_(convolution.bias)
        self.convolutions.append(convolution)

    def add_block(self, width):
        self.add(width, width)
        self.add(width, width, gain=0.3)

    def forward(self, maps):
        steps = iter(self.convolutions)

        def step(x):
            return next(steps)(F.relu(x))

        x = next(steps)(maps)
        levels = [x + step(x)]
        for _ in WIDTHS[1:]:
            x = step(levels[-1])
            levels.append(x + step(step(x)))
        x = levels.pop()
        for level in reversed(levels):
            rows, columns = level.shape[2:]
            x = level + F.interpolate(step(x), scale_factor=2)[:, :, :rows, :columns]
            x = x + step(step(x))
        return step(step(x))


def read_examples(folder, maps, layers):
    """For each shape, its facts and its columns."""
    shapes = defaultdict(list)
    for path in sorted(Path(folder).glob("*.f32")):
        rows, columns = map(int, path.name.split("x")[:2])
        sizes = [6, *(rows * columns * count for count in (maps, 1, layers))]
        values = np.fromfile(path, np.float32)
        records = torch.from_numpy(values[: len(values) // sum(sizes) * sum(sizes)]).view(-1, sum(sizes))
        facts, *grids = records.split(sizes, 1)
        grids = torch.cat([grid.reshape(len(records), rows, columns, -1).half() for grid in grids], 3)
        shapes[rows, columns].append((facts.clone(), grids))
    return [tuple(map(torch.cat, zip(*parts))) for parts in shapes.values()]


def random_contrasts(facts):
    """Bounds as users give them, and the contrasts that rock units or holes would give, each as (−least, greatest)."""
    count = len(facts)
    draw = torch.rand(count, 6)
    exact = torch.lerp(facts[:, 2:4], facts[:, 4:6], (2 * draw[:, :1] - 0.5).clamp(0, 1))
    exact = (exact * torch.tensor([-1, 1])).clamp(min=0)
    # A weak contrast of the other sign is often taken for none.
    exact = exact * (exact > 0.15 * draw[:, 5:] * exact.amax(1, keepdim=True))
    wide = exact * (1.2 * 2.5 ** draw[:, 1:2])
    both = torch.maximum(wide, wide.flip(1) * (0.2 + 0.8 * draw[:, 2:3]))
    kind = draw[:, 3:4]
    bounds = torch.full((count, 2), torch.inf)
    for share, given in ((0.6, torch.where(exact > 0, torch.inf, 0)), (0.57, both), (0.52, wide), (0.38, exact)):
        bounds = torch.where(kind < share, given, bounds)
    drilled = exact * (0.7 + 0.3 * draw[:, 2:3]) * (exact == exact.amax(1, keepdim=True))
    return bounds, torch.where(kind < 0.12, exact, drilled * (draw[:, 4:5] < 0.08))


def evaluate(network, facts, grids, bounds, measured, depths):
    """The loss, and each example's model error and probabilities of the kinds."""
    layers = len(depths) - 1
    maps, units, truth = grids.float().split([grids.shape[3] - 1 - layers, 1, layers], 3)
    # In the maps' unit, a negative one swaps the two ends.
    limits, known = (
        torch.where(units[:, :1, :1] < 0, ends.flip(1)[:, None, None], ends[:, None, None]) / units.abs()
        for ends in (bounds, measured)
    )
    squashed = [2 - 2 * TYPICAL / (TYPICAL + ends) for ends in (limits, known)]
    inputs = torch.cat([maps, *squashed, limits.isfinite().float()], 3).permute(0, 3, 1, 2)
    with torch.autocast("cpu", torch.bfloat16):
        outputs = network(inputs)
    mean, deviation, gain, kinds, _ = outputs.permute(0, 2, 3, 1).float().split([layers, layers, 1, 4, OUTPUTS - 2 * layers - 5], 3)
    scale = 2 * gain.clamp(-4, 4).exp()
    mean = mean * scale
    # The leak lets a cell come back from a bound.
    mean = torch.lerp(torch.minimum(torch.maximum(mean, -limits[..., :1]), limits[..., 1:]), mean, 0.02) * units
    thicknesses = torch.minimum(depths[1:], facts[:, 1:2]).sub(depths[:-1]).clamp(min=0)[:, None, None]
    truth = truth * (depths.diff() / thicknesses.clamp(min=1e-3))
    weights = thicknesses / (thicknesses * truth.square()).sum((1, 2, 3), keepdim=True)
    misses = mean - truth
    errors = (weights * misses.square()).sum((1, 2, 3)).sqrt()
    deviation = deviation * scale.detach() * units.abs()
    spread = (weights * (deviation - misses.detach().abs()).square()).sum((1, 2, 3)).sqrt()
    energy = (maps[..., :1] * units).square()
    logits = (kinds * energy).sum((1, 2)) / energy.sum((1, 2))
    loss = (errors + DEVIATION_WEIGHT * spread).mean() + KIND_WEIGHT * F.cross_entropy(logits, facts[:, 0].long())
    return loss, errors.detach(), logits.detach().softmax(1)


def orthogonalized(matrix):
    """By Newton–Schulz iteration."""
    x = matrix.bfloat16()
    x = x.T if len(matrix) > matrix.shape[1] else x
    x = x / (x.norm() + 1e-7)
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    return x.T if len(matrix) > matrix.shape[1] else x


class Optimizer:
    def __init__(self, network):
        self.matrices = [convolution.weight for convolution in network.convolutions[:-1]]
        self.momenta = [torch.zeros_like(matrix) for matrix in self.matrices]
        rest = [one for one in network.parameters() if all(one is not matrix for matrix in self.matrices)]
        self.adam = torch.optim.AdamW(rest, ADAM_RATE, (0.9, 0.99), weight_decay=0)

    @torch.no_grad()
    def step(self, share):
        """`share` is of the full learning rate."""
        for matrix, momentum in zip(self.matrices, self.momenta):
            momentum.lerp_(matrix.grad, 1 - MOMENTUM)
            direction = torch.lerp(matrix.grad, momentum, MOMENTUM).permute(0, 2, 3, 1)
            change = orthogonalized(direction.flatten(1)).view(direction.shape).permute(0, 3, 1, 2)
            matrix.mul_(1 - share * RATE * DECAY).add_(change, alpha=-share * RATE)
        self.adam.param_groups[0]["lr"] = share * ADAM_RATE
        self.adam.step()


def train_step(network, optimizer, examples, depths, share):
    """On one batch, in one of the eight symmetries of a square. Returns its mean model error."""
    facts, grids = examples[torch.multinomial(torch.tensor([float(len(facts)) for facts, _ in examples]), 1)]
    chosen = torch.randint(len(facts), (BATCH,))
    grids = grids[chosen].flip([axis for axis in (1, 2) if torch.rand(1) < 0.5])
    grids = grids.transpose(1, 2).contiguous() if torch.rand(1) < 0.5 else grids
    loss, errors, _ = evaluate(network, facts[chosen], grids, *random_contrasts(facts[chosen]), depths)
    network.zero_grad()
    loss.backward()
    if nn.utils.clip_grad_norm_(network.parameters(), 1.0).isfinite():
        optimizer.step(share)
    return errors.mean().item()


def write_weights(network, description, path):
    """Each output's weights are 8-bit multiples of its own step, listed by row, column, input and output."""
    convolutions = []
    for convolution in network.convolutions:
        weight = convolution.weight.detach()
        steps = weight.abs().amax((1, 2, 3)).clamp(min=1e-9) / 127
        multiples = (weight.permute(2, 3, 1, 0) / steps).round().to(torch.int8).contiguous()
        convolutions.append(
            {
                "size": convolution.kernel_size[0],
                "stride": convolution.stride[0],
                "biases": [float(f"{value:.4g}") for value in convolution.bias.tolist()],
                "steps": [float(f"{value:.4g}") for value in steps.tolist()],
                "weights": base64.b64encode(multiples.numpy().tobytes()).decode(),
            }
        )
    Path(path).write_text(json.dumps({"maps": description["maps"], "convolutions": convolutions}) + "\n")


def main(folder, description, steps, path):
    description, steps = json.loads(description), int(steps)
    torch.manual_seed(1)
    depths = torch.tensor(description["depths"])
    examples = read_examples(folder, len(description["maps"]), len(depths) - 1)
    network = UNet(len(description["maps"]) + CONTRAST_MAPS).to(memory_format=torch.channels_last)
    optimizer, error = Optimizer(network), 1.0
    for step in range(1, steps + 1):
        error += 0.005 * (train_step(network, optimizer, examples, depths, min(step / 100, 1 - step / steps)) - error)
        if step % 1000 == 0:
            print(f"After {step} steps, the mean model error is {error:.3f}.")
    write_weights(network, description, path)


if __name__ == "__main__":
    main(*sys.argv[1:])
