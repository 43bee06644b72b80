"""Trains segcut's network on one core, and exports its weights.

It goes on from RUN/checkpoint.pt if there is one, or else from --weights, or else from scratch. Every few
minutes, and when told to stop, it writes that checkpoint and RUN/weights.bin.
"""

import argparse
import copy
import io
import signal
import threading
import time
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.amp.autocast_mode import autocast
from torch.nn import functional as F

import weights
from corpus import Corpus
from lessons import Batch, Lessons
from network import Network
from optimiser import Optimiser

BATCH = 32
SMALL_SIDE, FULL_SIDE = 96, 128  # Small inputs teach as much of what things look like, in two thirds of the time.
WARM_UP = 3_000  # samples, after each start without momentum
DRAFT_WEIGHT = 0.4
AVERAGE_STEPS = 1000  # over which the exported weights are averaged
SAVE_STEPS = 500
STATISTICS_BATCHES = 12


def mistakes(odds: Tensor, truth: Tensor, weight: Tensor) -> Tensor:
    """Cross-entropy, which makes the odds honest, plus one minus a soft IoU, which gives small objects their due."""
    likelihood = odds.sigmoid() * weight
    common = (likelihood * truth).sum((1, 2, 3))
    union = (likelihood + truth * weight).sum((1, 2, 3)) - common
    entropy: Tensor = (weight * (F.softplus(odds) - odds * truth)).mean()
    return entropy + 1 - ((common + 1) / (union + 1)).mean()


def write_whole(path: Path, data: bytes) -> None:
    partial = path.with_suffix(".partial")
    partial.write_bytes(data)
    partial.replace(path)


class Training:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args, self.seen, self.cold_at = args, 0, 0
        self.checkpoint: Path = args.run / "checkpoint.pt"
        torch.manual_seed(args.seed)
        self.network = Network()
        state = torch.load(self.checkpoint) if self.checkpoint.exists() else None
        if state:
            self.seen, self.cold_at = state["seen"], state["cold_at"]
        elif args.weights:
            self.seen = self.cold_at = weights.load(self.network, args.weights).seen
        self.lessons = Lessons(Corpus(args.corpus), np.random.default_rng([args.seed, self.seen]))
        if args.weights and not state:
            weights.unfold(self.network, self.lessons.batch(8 * BATCH, self.side).inputs)
        self.optimiser = Optimiser(self.network)
        self.average = copy.deepcopy(self.network)
        if state:
            for part in "network", "average", "optimiser":
                getattr(self, part).load_state_dict(state[part])
        self.network.train()

    @property
    def side(self) -> int:
        return SMALL_SIDE if self.seen < self.args.small else FULL_SIDE

    def step(self) -> float:
        batch: Batch = self.lessons.batch(BATCH, self.side)
        with autocast("cpu", torch.bfloat16, enabled=self.args.bfloat16):
            odds, draft = self.network(batch.inputs)
        self.lessons.answer(odds)
        pooled = (F.adaptive_avg_pool2d(part, draft.shape[2:]) for part in (batch.truth, batch.weight))
        loss = mistakes(odds, batch.truth, batch.weight)
        torch.autograd.backward(loss + DRAFT_WEIGHT * mistakes(draft, *pooled))
        self.optimiser.step(min((self.seen - self.cold_at + BATCH) / WARM_UP, 1) * (1 - self.seen / self.args.samples))
        self.seen += BATCH
        pull = max(1 / AVERAGE_STEPS, BATCH / (self.seen - self.cold_at))
        for mean, now in zip(self.average.parameters(), self.network.parameters()):
            mean.data.lerp_(now.data, pull)
        return float(loss)

    def save(self) -> None:
        """Writes the checkpoint, and exports the averaged weights with normalisations measured for them."""
        for _, norm in weights.convolutions(self.average.train()):
            if norm is not None:
                norm.reset_running_stats()
        with torch.no_grad():
            for count in range(1, STATISTICS_BATCHES + 1):
                for _, norm in weights.convolutions(self.average):
                    if norm is not None:
                        norm.momentum = 1 / count
                self.lessons.answer(self.average(self.lessons.batch(BATCH, self.side).inputs)[0])
        state = {part: getattr(self, part).state_dict() for part in ("network", "average", "optimiser")}
        buffer = io.BytesIO()
        torch.save({**state, "seen": self.seen, "cold_at": self.cold_at}, buffer)
        write_whole(self.checkpoint, buffer.getvalue())
        write_whole(self.args.run / "weights.bin", weights.export(self.average, weights.Progress(self.side, self.seen)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="the folder that holds train/SET/images and train/SET/objects")
    parser.add_argument("run", type=Path, help="the folder for the checkpoint and the weights")
    parser.add_argument("--weights", type=Path, help="exported weights to go on from")
    parser.add_argument("--samples", type=int, default=2_900_000, help="where the learning rate reaches 0 (%(default)s)")
    parser.add_argument("--small", type=int, default=540_000, help="how many of them have small inputs (%(default)s)")
    parser.add_argument("--bfloat16", action="store_true", help="faster on a processor with AVX-512 BF16, slower on others")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)
    stop = threading.Event()
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: stop.set())
    args.run.mkdir(parents=True, exist_ok=True)
    training = Training(args)
    while training.seen < args.samples and not stop.is_set():
        losses: list[float] = []
        while not losses or (len(losses) < SAVE_STEPS and training.seen < args.samples and not stop.is_set()):
            losses.append(training.step())
        training.save()
        print(f"{training.seen} samples, loss {np.mean(losses):.4f}, {time.process_time():.0f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
