"""A simulated user, who draws boxes, clicks, paints strokes, and points at mistakes."""

import cv2
import numpy as np

from scene import BACKGROUND, OBJECT, Pixels, Random, Window, chance, pick, smooth_noise

# The values of a picture of marks.
UNMARKED, MARKED_OBJECT, MARKED_BACKGROUND = 0, 1, 2

LEAST_MISTAKE = 30  # pixels, that a user would mend


def depth(region: Pixels) -> Pixels:
    """How far each pixel of a region lies from its outline or the picture's edge."""
    framed = cv2.copyMakeBorder(region.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT)
    return np.asarray(cv2.distanceTransform(framed, cv2.DIST_L2, 3)[1:-1, 1:-1])


def somewhere(rng: Random, region: Pixels) -> Pixels:
    """The x and y of a random pixel of a region."""
    return np.array(divmod(rng.choice(np.flatnonzero(region)), region.shape[1])[::-1])


def box(rng: Random, truth: Pixels) -> Window:
    """A box round the object: tight, a few pixels clear, loose, or cutting into it."""
    tight = Window.bounding(truth == OBJECT)
    kind = pick(rng, {"tight": 2, "clear": 5, "loose": 2.4, "cutting": 0.6})
    if kind == "clear":
        return tight.grown(rng.uniform(3, 15) + rng.normal(0, 2 * rng.random(), 4), truth)
    shares = {
        "tight": rng.normal(0.01, 0.015, 4),
        "loose": rng.uniform(0.05, 0.25) * rng.uniform(0.5, 1.5, 4),
        "cutting": rng.uniform(-0.2, 0.15, 4),
    }
    return tight.scaled(shares[kind], truth)


def mark(rng: Random, marks: Pixels, region: Pixels, value: int, stroke: bool, central: float) -> None:
    """Clicks or paints inside a region, starting at least the given share of its greatest depth from its outline."""
    deep = depth(region)
    if not deep.any():
        return
    at = somewhere(rng, deep >= max(central * deep.max(), 0.5))
    start = float(deep[at[1], at[0]])
    radius = int(min(rng.choice([0, 1, 2, 3, 6]), start / 2))
    path, heading = [at, at], rng.uniform(0, 2 * np.pi)
    limit = np.array(deep.shape[::-1]) - 1
    for _ in range(rng.integers(2, 24) if stroke else 0):
        # The brush goes on nearly straight, and veers to keep clear of the outline.
        headings = heading + rng.normal(0, 0.6, 5)
        steps = np.clip(path[-1] + 7 * np.stack([np.cos(headings), np.sin(headings)], axis=1), 0, limit).astype(int)
        room = np.minimum(deep[steps[:, 1], steps[:, 0]], start)
        best = room.argmax()
        if room[best] < radius + 2:
            break
        path.append(steps[best])
        heading = headings[best]
    cv2.polylines(marks, [np.array(path, np.int32)], False, value, 2 * radius + 1)


def click(rng: Random, marks: Pixels, truth: Pixels) -> None:
    """Clicks the object, mostly once and near its middle."""
    mark(rng, marks, truth == OBJECT, MARKED_OBJECT, stroke=False, central=rng.choice([0.2, 0.6, 0.95]))
    if chance(rng, 0.2):
        scribble(rng, marks, truth, stroke=False)


def scribble(rng: Random, marks: Pixels, truth: Pixels, stroke: bool) -> None:
    """Makes a few marks of each kind, each away from those before."""
    for side, value, count in (OBJECT, MARKED_OBJECT, rng.integers(1, 3)), (BACKGROUND, MARKED_BACKGROUND, rng.integers(4)):
        for _ in range(count):
            mark(rng, marks, (truth == side) & (marks == UNMARKED), value, stroke, central=rng.uniform(0.1, 0.7))


def trimap(rng: Random, marks: Pixels, truth: Pixels) -> None:
    """Marks all but an uneven band round the outline."""
    band = rng.uniform(4, 25) * np.exp(0.4 * smooth_noise(rng, truth.shape, 5))
    marks[depth(truth == OBJECT) > band] = MARKED_OBJECT
    marks[cv2.distanceTransform((truth == BACKGROUND).view(np.uint8), cv2.DIST_L2, 3) > band] = MARKED_BACKGROUND


def rough_mask(rng: Random, truth: Pixels) -> Pixels:
    """The truth as another tool or an earlier frame has it: moved, swollen or shrunk, and blurred. 255 is object."""
    inside = truth == OBJECT
    reach = np.sqrt(inside.sum()) * rng.uniform(0.01, 0.12)
    move = cv2.getRotationMatrix2D((truth.shape[1] / 2, truth.shape[0] / 2), rng.normal(0, 2), 1)
    move[:, 2] += rng.normal(0, reach, 2) * rng.choice([0, 0, 1, 1, 2])
    moved = cv2.warpAffine(inside.astype(np.float32), move, truth.shape[::-1], borderMode=cv2.BORDER_REPLICATE)
    blur = (1 + 2 * int(reach),) * 2
    level = 0.5 + rng.normal(0, 0.2) + 0.25 * rng.random() * smooth_noise(rng, truth.shape, int(rng.integers(4, 14)))
    mask = (cv2.blur(moved, blur) > np.clip(level, 0.03, 0.97)).view(np.uint8) * np.uint8(255)
    return np.asarray(cv2.blur(mask, blur) if chance(rng, 0.2) else mask)


def mistake(rng: Random, truth: Pixels, mask: Pixels) -> tuple[Pixels, int] | None:
    """Draws one connected mistake of a mask, with the mark that mends it. Small ones get their turn, as in a last touch."""
    pieces: dict[int, Pixels] = {}
    weights: dict[tuple[int, int], float] = {}
    for value, wrong in (MARKED_OBJECT, (truth == OBJECT) & ~mask), (MARKED_BACKGROUND, (truth == BACKGROUND) & mask):
        _, pieces[value], stats, _ = cv2.connectedComponentsWithStats(wrong.view(np.uint8), connectivity=4)
        areas = stats[:, cv2.CC_STAT_AREA]
        weights |= {(value, int(n)): float(areas[n]) for n in np.flatnonzero(areas >= LEAST_MISTAKE) if n > 0}
    if not weights:
        return None
    value, number = pick(rng, weights)
    return pieces[value] == number, value


def correct(rng: Random, marks: Pixels, truth: Pixels, mask: Pixels) -> Window | None:
    """Marks a mistake of a mask, and returns the bounds of the new mark."""
    found = mistake(rng, truth, mask)
    if not found:
        return None
    region, value = found
    fresh = np.zeros_like(marks)
    mark(rng, fresh, region, value, stroke=chance(rng, 0.35), central=rng.choice([0.5, 0.95]))
    if not fresh.any():
        return None
    marks[fresh != UNMARKED] = value
    return Window.bounding(fresh)
