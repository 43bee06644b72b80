"""What the rest of the trainer passes round: a picture, its truth, and windows on them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
Random = np.random.Generator

# The values of a truth.
BACKGROUND, OBJECT, UNLABELLED = 0, 1, 255


@dataclass
class Scene:
    """An 8-bit RGB picture and the thing to cut out of it."""

    picture: Pixels
    truth: Pixels
    subject: bool  # the thing is what one would cut with no hint


class Window(NamedTuple):
    """A rectangle of pixels, without its right and bottom edges."""

    left: int
    top: int
    right: int
    bottom: int

    @staticmethod
    def whole(pixels: Pixels) -> "Window":
        return Window(0, 0, pixels.shape[1], pixels.shape[0])

    @staticmethod
    def bounding(mask: Pixels) -> "Window":
        x, y, width, height = cv2.boundingRect(mask.view(np.uint8))
        return Window(x, y, x + width, y + height)

    @property
    def size(self) -> Pixels:
        return np.array([self.right - self.left, self.bottom - self.top])

    def of(self, pixels: Pixels) -> Pixels:
        return pixels[self.top:self.bottom, self.left:self.right]

    def grown(self, margins: Pixels, within: Pixels) -> "Window":
        """Moves the left, top, right and bottom sides outwards, as far as a picture reaches."""
        left, top, right, bottom = np.array(self) + np.rint(margins).astype(int) * (-1, -1, 1, 1)
        height, width = within.shape[:2]
        left, top = min(max(left, 0), width - 1), min(max(top, 0), height - 1)
        return Window(left, top, max(min(right, width), left + 1), max(min(bottom, height), top + 1))

    def scaled(self, shares: Pixels, within: Pixels) -> "Window":
        """Like grown, with each margin as a share of the window's size."""
        return self.grown(shares * np.tile(self.size, 2), within)


def chance(rng: Random, probability: float) -> bool:
    return bool(rng.random() < probability)


def pick(rng: Random, weights: Mapping[Any, float]) -> Any:
    """Draws a key, each as often as its weight says."""
    sums = np.cumsum(list(weights.values()))
    return list(weights)[int(np.searchsorted(sums, rng.random() * sums[-1]))]


def smooth_noise(rng: Random, shape: tuple[int, ...], cells: int) -> Pixels:
    """Noise of about unit strength that varies over 1/cells of the picture."""
    coarse = rng.standard_normal((cells, cells), np.float32)
    return np.asarray(cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC))


def lay(over: Pixels, opacity: Pixels, under: Pixels) -> Pixels:
    """Lays one 8-bit picture on another, with opacities from 0 to 1."""
    opacity = opacity.astype(np.float32, copy=False)
    return np.asarray(cv2.blendLinear(over, under, opacity, 1 - opacity))
