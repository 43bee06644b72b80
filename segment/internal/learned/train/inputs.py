"""A window of a picture and its hints, as the network's input. The twin of input.go."""

from dataclasses import dataclass

import cv2
import numpy as np

from scene import Pixels, Window
from user import MARKED_BACKGROUND, MARKED_OBJECT

# The channels of an input, after red, green and blue.
BOX, NEAR_OBJECT, NEAR_BACKGROUND, MASK = range(3, 7)
CHANNELS = 7

HALF_NEAR = 4  # cells from a mark at which its nearness is a half


@dataclass
class Hints:
    """What is known of a picture, in its own pixels."""

    marks: Pixels
    box: Window | None = None
    mask: Pixels | None = None  # so far: 255 is surely object


def resample(pixels: Pixels, side: int) -> Pixels:
    doubled = cv2.resize(pixels, (2 * side, 2 * side))
    return np.asarray(cv2.resize(doubled, (side, side), interpolation=cv2.INTER_AREA))


def coverage(box: Window, window: Window, side: int) -> Pixels:
    """The share of each cell of a window that lies in a box."""
    edges = (np.reshape(box, (2, 2)) - window[:2]) * side / window.size
    cells = np.arange(side)[:, None]
    across, down = np.clip(np.minimum(cells + 1, edges[1]) - np.maximum(cells, edges[0]), 0, 1).T
    return np.outer(down, across)


def nearness(marked: Pixels, side: int) -> Pixels:
    """1 on cells that hold a marked pixel, falling towards 0 away from them."""
    points = cv2.findNonZero(marked.view(np.uint8))
    if points is None:
        return np.zeros((side, side))
    cells = cv2.resize(marked.view(np.uint8), (side, side), interpolation=cv2.INTER_NEAREST_EXACT)
    x, y = ((2 * points[:, 0] + 1) * side // (2 * np.array(marked.shape[::-1]))).T
    cells[y, x] = 1
    return np.asarray(HALF_NEAR / (HALF_NEAR + cv2.distanceTransform(1 - cells, cv2.DIST_L2, 3)))


def encode(colours: Pixels, hints: Hints, window: Window) -> Pixels:
    """Joins a window's resampled colours and its hints. Values run from -1 to 1, and a hint that is absent is 0."""
    side = len(colours)
    channels = np.zeros((CHANNELS, side, side), np.float32)
    channels[:BOX] = colours.transpose(2, 0, 1) / np.float32(128) - 1
    if hints.box is not None:
        channels[BOX] = 2 * coverage(hints.box, window, side) - 1
    marks = window.of(hints.marks)
    channels[NEAR_OBJECT] = nearness(marks == MARKED_OBJECT, side)
    channels[NEAR_BACKGROUND] = nearness(marks == MARKED_BACKGROUND, side)
    if hints.mask is not None:
        channels[MASK] = resample(window.of(hints.mask), side) / np.float32(128) - 1
    return channels
