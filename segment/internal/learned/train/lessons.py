"""The stream of training samples.

A lesson starts with a scene and a first hint. Some lessons return later with the network's own answer
as the mask so far: for a second look, for a closer look at the outline, or with a correction.
That costs no extra pass, and shows the network the mistakes that it really makes.
"""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
import torch

import augment
import drawn
import user
from corpus import Corpus, single_out
from inputs import BOX, NEAR_BACKGROUND, NEAR_OBJECT, Hints, encode, resample
from scene import OBJECT, UNLABELLED, Pixels, Random, Scene, Window, chance, pick

FIRST_HINTS = {"box": 52, "click": 19, "none": 14, "strokes": 7, "rough": 7, "trimap": 1}
RETURNS = {"second look": 3, "closer look": 3, "correction": 7}
DRAWN, CROWDED, SHADOWED, RETURNING = 0.07, 0.15, 0.14, 0.37  # shares of the lessons
WAITING = 200  # lessons that wait to return, so that a scene is not seen twice running

BOX_MARGIN, MASK_MARGIN = 0.12, 0.2  # of a window, as shares of what it is round
LEAST_AREA, LEAST_SIDE = 150, 16  # pixels, of an object and of a window
MARK_WEIGHT = 4  # how much more a mistake costs under a mark
DETAIL_WEIGHT, DETAIL_SIDE = 3, 11  # and on a cell unlike all in a square of so many round it, as a leg or a slit is


@dataclass
class Lesson:
    scene: Scene
    hints: Hints
    window: Window


class Batch(NamedTuple):
    inputs: torch.Tensor
    truth: torch.Tensor  # the share of each cell that is object
    weight: torch.Tensor  # what a mistake costs there


class Lessons:
    def __init__(self, corpus: Corpus, rng: Random) -> None:
        self.corpus, self.rng = corpus, rng
        self.waiting: list[Lesson] = []
        self.given: list[Lesson] = []

    def batch(self, size: int, side: int) -> Batch:
        self.given = []
        while len(self.given) < size:
            lesson = self.follow_up() if len(self.waiting) > WAITING else self.first()
            if lesson and lesson.window.size.min() >= LEAST_SIDE:
                self.given.append(lesson)
        samples = [self.render(lesson, side) for lesson in self.given]
        return Batch(*(torch.from_numpy(np.stack(part)) for part in zip(*samples)))

    def answer(self, odds: torch.Tensor) -> None:
        """Takes the network's log odds for the last batch."""
        for lesson, answer in zip(self.given, odds.detach()):
            if not chance(self.rng, RETURNING):
                continue
            hints, window = lesson.hints, lesson.window
            if hints.mask is None:
                hints.mask = np.zeros_like(hints.marks)
            likelihood = (255 * answer[0].sigmoid()).round().byte().numpy()
            window.of(hints.mask)[:] = cv2.resize(likelihood, window.size.tolist())
            self.waiting.append(lesson)

    def scene(self, hint: str) -> Scene:
        rng = self.rng
        scene = self.corpus.scene(rng, subject=hint == "none")
        if chance(rng, DRAWN):
            scene = drawn.draw(rng, scene, hint)
        elif hint != "none":
            if hint != "click":
                scene = single_out(rng, scene)
            if chance(rng, CROWDED):
                scene = augment.crowd(rng, scene, self.corpus.scene(rng))
        if chance(rng, SHADOWED):
            scene = augment.cast_shadow(rng, scene)
        scene = augment.turn(rng, scene)
        return scene if hint == "box" else augment.reframe(rng, scene)

    def first(self) -> Lesson | None:
        rng, hint = self.rng, pick(self.rng, FIRST_HINTS)
        scene = self.scene(hint)
        truth = scene.truth
        if np.count_nonzero(truth == OBJECT) < LEAST_AREA or (hint == "none" and not scene.subject):
            return None
        hints, window = Hints(np.zeros_like(truth)), Window.whole(truth)
        if hint == "box":
            hints.box = user.box(rng, truth)
            window = self.round(hints.box, BOX_MARGIN, truth)
            if chance(rng, 0.06):
                user.scribble(rng, hints.marks, truth, stroke=chance(rng, 0.5))
        elif hint == "click":
            user.click(rng, hints.marks, truth)
        elif hint == "strokes":
            user.scribble(rng, hints.marks, truth, stroke=True)
        elif hint == "trimap":
            user.trimap(rng, hints.marks, truth)
            window = self.round(Window.bounding(hints.marks != user.MARKED_BACKGROUND), BOX_MARGIN, truth)
        elif hint == "rough":
            hints.mask = user.rough_mask(rng, truth)
            window = self.round(Window.bounding(hints.mask > 127), MASK_MARGIN, truth)
        return Lesson(scene, hints, window)

    def follow_up(self) -> Lesson | None:
        rng, kind = self.rng, pick(self.rng, RETURNS)
        lesson = self.waiting.pop(rng.integers(len(self.waiting)))
        hints, truth = lesson.hints, lesson.scene.truth
        assert hints.mask is not None
        mask, spot = hints.mask > 127, None
        if kind == "correction":
            hints.mask = mask.view(np.uint8) * np.uint8(255)
            spot = user.correct(rng, hints.marks, truth, mask)
            if chance(rng, 0.5):  # A correction may reach out of the box, which the network is then not told.
                hints.box = None
        wanted = mask | (hints.marks == user.MARKED_OBJECT)
        if not wanted.any():
            return None
        bounds = Window.bounding(wanted)
        if kind == "closer look":
            x, y = user.somewhere(rng, user.depth(wanted).round() == 1)
            spot = Window(x, y, x + 1, y + 1)
        if spot and (kind == "closer look" or chance(rng, 0.6)):
            reach = max(np.sqrt(bounds.size.prod()) * rng.uniform(0.17, 0.45), 2 * LEAST_SIDE)
            lesson.window = spot.grown(reach * rng.uniform(0.7, 1.3, 4), truth)
        elif hints.box:
            lesson.window = self.round(hints.box, BOX_MARGIN, truth)
        else:
            lesson.window = self.round(bounds, MASK_MARGIN, truth)
        return lesson

    def round(self, bounds: Window, margin: float, within: Pixels) -> Window:
        return bounds.scaled(margin * self.rng.uniform(0.6, 1.4, 4), within)

    def render(self, lesson: Lesson, side: int) -> tuple[Pixels, Pixels, Pixels]:
        window, scene = lesson.window, lesson.scene
        inputs = encode(augment.recolour(self.rng, resample(window.of(scene.picture), side)), lesson.hints, window)
        inside, labelled = (
            resample(part.view(np.uint8) * np.uint8(255), side) / np.float32(255)
            for part in (window.of(scene.truth) == OBJECT, window.of(scene.truth) != UNLABELLED)
        )
        truth = np.minimum(inside / np.maximum(labelled, 1e-3), 1)
        if lesson.hints.box:
            truth *= (inputs[BOX] + 1) / 2
        marked = np.maximum(inputs[NEAR_OBJECT], inputs[NEAR_BACKGROUND]) ** 2
        detail = np.abs(truth - cv2.blur(truth, (DETAIL_SIDE, DETAIL_SIDE)))
        weight = labelled * (1 + MARK_WEIGHT * marked + DETAIL_WEIGHT * detail)
        return inputs, truth[None], weight[None]
