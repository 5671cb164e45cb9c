"""Fits the network of priors/learned/network.ts by Adam (Kingma and Ba 2015).

Usage: fit_network.py FOLDER FEATURES HIDDEN DRAWS. It reads rows.f32, and improves weights.f32 in place.
A row is the features, the target, the taper that scales both outputs, and the row's weight. The first output is
fitted to the target by least squares, and the second to the size of the first's error.
"""

import sys
from pathlib import Path

import numpy as np

BATCH = 512
RATE = 6e-3
DECAY = 0.04
DEVIATION_WEIGHT = 0.3
# Features from this one on describe whole bodies. Noise on them keeps the network from memorizing an example.
FIRST_SHARED = 26
JITTER = 0.025

folder = Path(sys.argv[1])
features, hidden, draws = map(int, sys.argv[2:])
rows = np.fromfile(folder / "rows.f32", np.float32).reshape(-1, features + 3)
weights = np.fromfile(folder / "weights.f32", np.float32)
gradient, mean, square = (np.zeros_like(weights) for _ in range(3))


def layers_of(flat):
    """Views of each layer, with its biases as the first row."""
    first, second, last = np.split(flat, np.cumsum([(features + 1) * hidden, (hidden + 1) * hidden]))
    return first.reshape(-1, hidden), second.reshape(-1, hidden), last.reshape(2, -1).T


def find_gradient(batch):
    target, taper, weight = batch[:, features:].T
    values = [batch[:, :features]]
    values[0][:, FIRST_SHARED:] += JITTER * 12**0.5 * (random.random((BATCH, features - FIRST_SHARED), np.float32) - 0.5)
    for layer in layers[:-1]:
        values.append(np.maximum(values[-1] @ layer[1:] + layer[0], 0))
    change, deviation = taper * (values[-1] @ layers[-1][1:] + layers[-1][0]).T
    error = change - target
    delta = (weight * taper * np.stack([error, DEVIATION_WEIGHT * (deviation - abs(error))])).T
    for layer, slope, value in zip(layers[::-1], slopes[::-1], values[::-1]):
        slope[0] = delta.sum(0)
        slope[1:] = value.T @ delta
        if layer is not layers[0]:
            delta = (delta @ layer[1:].T) * (value > 0)


layers, slopes = layers_of(weights), layers_of(gradient)
random = np.random.default_rng(1)
steps = draws // BATCH
for step in range(1, steps + 1):
    find_gradient(rows[random.integers(len(rows), size=BATCH)])
    # A tiny offset keeps the moments of idle units from decaying into denormal numbers, which are slow.
    gradient += 1e-12
    mean += 0.1 * (gradient - mean)
    square += 0.001 * (gradient**2 - square)
    rate = RATE * min(step / 200, 1 - step / steps)
    weights -= rate * (mean / (np.sqrt(square / (1 - 0.999**step)) + 1e-8) + DECAY * weights)
weights.tofile(folder / "weights.f32")
