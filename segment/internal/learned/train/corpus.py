"""The labelled photographs, as scenes.

A corpus holds train/SET/images/NAME.jpg and train/SET/objects/NAME.png, in which
0 is background, 1 to 254 are an object each, and 255 is not labelled.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np

from scene import OBJECT, UNLABELLED, Pixels, Random, Scene, chance, pick

# How often each set is drawn. The small sets that tell neighbouring objects apart are drawn more than their size earns.
SHARES = {
    "duts": 38, "duts-te": 24, "ecssd": 4, "pets": 3, "clothes": 1.5,
    "voc": 14, "coco": 7, "coco-people": 7.5, "pedestrians": 1,
}
SUBJECT_SETS = {"duts", "duts-te", "ecssd", "pets", "clothes"}

# Photographs stay in memory once decoded, with at most this longer side: about 10 GB in all.
SUBJECT_SIDE, CROWD_SIDE = 400, 560
LEAST_AREA = 600  # pixels of an object worth cutting


def read_picture(path: Path) -> Pixels:
    return np.asarray(cv2.cvtColor(cv2.imread(str(path)), cv2.COLOR_BGR2RGB))


@dataclass
class Photo:
    path: Path
    subject: bool

    @cached_property
    def decoded(self) -> tuple[Pixels, Pixels, dict[int, float]]:
        """The picture, its map of objects, and how often to draw each object."""
        picture = read_picture(self.path)
        objects = cv2.imread(str(self.path.parents[1] / "objects" / f"{self.path.stem}.png"), cv2.IMREAD_GRAYSCALE)
        scale = (SUBJECT_SIDE if self.subject else CROWD_SIDE) / max(objects.shape)
        if scale < 1:
            picture = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
            objects = cv2.resize(objects, picture.shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT)
        areas = cv2.calcHist([objects], [0], None, [256], [0, 256]).ravel()
        numbers = [n for n in np.flatnonzero(areas >= LEAST_AREA) if 0 < n < UNLABELLED]
        return picture, objects, {int(n): float(areas[n]) ** 0.4 for n in numbers}


class Corpus:
    def __init__(self, folder: Path) -> None:
        self.sets = {
            name: [Photo(path, name in SUBJECT_SETS) for path in sorted((folder / "train" / name / "images").glob("*.jpg"))]
            for name in SHARES
        }
        missing = [name for name, photos in self.sets.items() if not photos]
        if missing:
            raise SystemExit(f"{folder}: no photographs of {', '.join(missing)}; lay them out in train/SET/images")

    def scene(self, rng: Random, subject: bool = False) -> Scene:
        """Draws one object of one photograph; if asked, a photograph's subject."""
        while True:
            photos = self.sets[pick(rng, {n: s for n, s in SHARES.items() if not subject or n in SUBJECT_SETS})]
            photo = photos[rng.integers(len(photos))]
            picture, objects, weights = photo.decoded
            if weights:
                break
        table = np.zeros(256, np.uint8)
        table[[pick(rng, weights), UNLABELLED]] = OBJECT, UNLABELLED
        return Scene(picture, cv2.LUT(objects, table), photo.subject)


def single_out(rng: Random, scene: Scene) -> Scene:
    """Sometimes keeps one piece of a subject that is several things, as a box round one of them would."""
    if not scene.subject or chance(rng, 0.6):
        return scene
    _, pieces, stats, _ = cv2.connectedComponentsWithStats((scene.truth == OBJECT).view(np.uint8))
    areas = stats[1:, cv2.CC_STAT_AREA]
    large = 1 + np.flatnonzero(areas >= max(LEAST_AREA, areas.max() / 4))
    if len(large) < 2:
        return scene
    return Scene(scene.picture, (pieces == rng.choice(large)).view(np.uint8), subject=False)
