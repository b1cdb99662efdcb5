"""The paper's two CNN references on PneumoniaMNIST, for `jobs/coupled experiment pneumonia --cnn`.

It needs numpy, scikit-learn and PyTorch, none of which the product depends on:

    python cnn_references.py path/to/pneumoniamnist.npz cnn.json

The images of each split are those of the experiment. The noise in W is drawn anew.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import torch
from sklearn.metrics import roc_auc_score
from torch import nn

SEEDS = range(42, 47)
LABELED, UNLABELED, TEST = 100, 2000, 1500
EPOCHS, BATCH = 30, 32
MASK = 2**64 - 1


def signed_hash(seed: int, value: int) -> int:
    """The same number as `Hashes.of` in the Java source."""
    z = (seed * 31 + value + 0x9E3779B97F4A7C15) & MASK
    z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & MASK
    z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & MASK
    z ^= z >> 31
    return z - 2**64 if z >= 2**63 else z


def split(labels: Any, seed: int) -> list[list[int]]:
    """The labeled, unlabeled and test images, as `PneumoniaData.order` picks them."""
    ordered = sorted(range(len(labels)), key=lambda image: signed_hash(seed, image))
    by_class = [iter([image for image in ordered if labels[image] == c]) for c in (0, 1)]
    return [
        [next(by_class[k < round(labels.mean() * size)]) for k in range(size)]
        for size in (LABELED, UNLABELED, TEST)
    ]


class Network:
    """Two convolutions, whose features a small head joins with any privileged columns."""

    def __init__(self, privileged: int) -> None:
        self.body = nn.Sequential(
            nn.Conv2d(1, 8, 3), nn.ReLU(), nn.MaxPool2d(2),
            nn.Conv2d(8, 16, 3), nn.ReLU(), nn.MaxPool2d(2),
            nn.Flatten(), nn.Linear(400, 32), nn.ReLU(),
        )  # fmt: skip
        self.head = nn.Sequential(nn.Linear(32 + privileged, 32), nn.ReLU(), nn.Linear(32, 1))

    def logits(self, images: Any, w: Any) -> Any:
        return self.head(torch.cat([self.body(images), w], dim=1))[:, 0]

    def fit(self, images: Any, w: Any, labels: Any) -> "Network":
        optimiser = torch.optim.Adam([*self.body.parameters(), *self.head.parameters()], lr=1e-3)
        for _ in range(EPOCHS):
            for batch in torch.randperm(len(labels)).split(BATCH):
                optimiser.zero_grad()
                logits = self.logits(images[batch], w[batch])
                nn.BCEWithLogitsLoss()(logits, labels[batch]).backward()
                optimiser.step()
        return self


def references(pixels: Any, labels: Any, seed: int) -> dict[str, float]:
    torch.manual_seed(seed)
    random = np.random.default_rng(seed)
    labeled, unlabeled, test = split(labels, seed)
    training = labeled + unlabeled
    projections = pixels.reshape(len(labels), -1) @ random.normal(0, 0.1, (28 * 28, 17))
    raw_w = np.c_[labels + random.normal(0, 0.3, len(labels)), projections]
    w = torch.tensor((raw_w - raw_w[training].mean(0)) / raw_w[training].std(0)).float()
    scaled = (pixels - pixels[training].mean()) / pixels[training].std()
    images, y, no_w = torch.tensor(scaled[:, None]).float(), torch.tensor(labels).float(), w[:, :0]

    teacher = Network(w.shape[1]).fit(images[labeled], w[labeled], y[labeled])
    taught = (teacher.logits(images[unlabeled], w[unlabeled]) > 0).float()
    students = {
        "labeledOnlyCnn": Network(0).fit(images[labeled], no_w[labeled], y[labeled]),
        "twoStageCnn": Network(0).fit(
            images[training], no_w[training], torch.cat([y[labeled], taught])
        ),
    }
    return {
        name: float(roc_auc_score(labels[test], f.logits(images[test], no_w[test]).detach()))
        for name, f in students.items()
    }


def main(data: Path, out: Path) -> None:
    arrays = np.load(data)
    parts = ("train", "val", "test")
    pixels = np.concatenate([arrays[f"{part}_images"] for part in parts]) / 255
    labels = np.concatenate([arrays[f"{part}_labels"] for part in parts]).ravel()
    by_seed = [references(pixels, labels, seed) for seed in SEEDS]
    out.write_text(json.dumps({name: [scores[name] for scores in by_seed] for name in by_seed[0]}))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
