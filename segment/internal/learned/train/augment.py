"""Changes to a scene that leave its truth true."""

import cv2
import numpy as np

from scene import BACKGROUND, OBJECT, Pixels, Random, Scene, Window, chance, lay


def turn(rng: Random, scene: Scene) -> Scene:
    """Mirrors half of the scenes, and tilts some."""
    picture, truth = scene.picture, scene.truth
    if chance(rng, 0.5):
        picture, truth = cv2.flip(picture, 1), cv2.flip(truth, 1)
    if chance(rng, 0.3):
        height, width = truth.shape
        tilt = cv2.getRotationMatrix2D((width / 2, height / 2), rng.normal(0, 10), 1.05)
        picture = cv2.warpAffine(picture, tilt, (width, height), borderMode=cv2.BORDER_REFLECT)
        truth = cv2.warpAffine(truth, tilt, (width, height), flags=cv2.INTER_NEAREST, borderMode=cv2.BORDER_REFLECT)
    return Scene(picture, truth, scene.subject)


def reframe(rng: Random, scene: Scene) -> Scene:
    """Crops a scene, now and then so tightly that the object runs off the edge."""
    bounds = Window.bounding(scene.truth == OBJECT)
    if bounds.size[1] > 1.3 * bounds.size[0] and chance(rng, 0.2):  # its top only, as in a portrait
        frame = bounds.scaled(rng.uniform((-0.2, 0.02, -0.2, -0.7), (0.3, 0.12, 0.3, -0.3)), scene.truth)
    elif chance(rng, 0.15):
        frame = bounds.scaled(rng.uniform(-0.25, 0.3, 4), scene.truth)
    else:
        frame = Window.whole(scene.truth).scaled(-0.2 * rng.random(4) ** 3, scene.truth)
    return Scene(frame.of(scene.picture), frame.of(scene.truth), scene.subject)


def crowd(rng: Random, scene: Scene, other: Scene) -> Scene:
    """Puts another scene's object close beside this one's or partly over it, in front or behind."""
    own, source = Window.bounding(scene.truth == OBJECT), Window.bounding(other.truth == OBJECT)
    scale = rng.uniform(0.45, 1.2) * np.sqrt(own.size.prod() / source.size.prod())
    centre = np.array(own[:2]) + own.size * (0.5 + np.array([rng.choice([-1, 1]) * rng.uniform(0.15, 0.8), rng.normal(0.05, 0.3)]))
    x, y = centre - scale * (np.array(source[:2]) + source.size / 2)
    move, size = np.array([[scale, 0, x], [0, scale, y]]), scene.truth.shape[::-1]
    opacity = cv2.warpAffine((other.truth == OBJECT).astype(np.float32), move, size)
    if chance(rng, 0.5):
        opacity[scene.truth != BACKGROUND] = 0
    picture = lay(cv2.warpAffine(other.picture, move, size), opacity, scene.picture)
    return Scene(picture, scene.truth * (opacity < 0.5), subject=False)


def cast_shadow(rng: Random, scene: Scene) -> Scene:
    """Gives the object a shadow, from faint to black and from hard to soft: behind it, or on the floor at its foot."""
    inside = scene.truth == OBJECT
    bounds = Window.bounding(inside)
    extent = float(np.sqrt(bounds.size.prod()))
    if chance(rng, 0.55):
        move = np.array([[1, 0, extent * rng.normal(0, 0.07)], [0, 1, extent * rng.normal(0.05, 0.06)]])
    else:
        slant, height = rng.normal(0, 0.6), rng.choice([-1, 1]) * rng.uniform(0.12, 0.5)
        foot = bounds.bottom - rng.uniform(0, 0.1) * bounds.size[1]
        move = np.array([[1, slant, -slant * foot], [0, height, (1 - height) * foot]])
    blur = (1 + int(extent * 0.12 * rng.random() ** 2),) * 2
    shadow = cv2.blur(cv2.blur(cv2.warpAffine(inside.astype(np.float32), move, inside.shape[::-1]), blur), blur)
    shadow[scene.truth != BACKGROUND] = 0
    light = rng.uniform(0.08, 0.7) ** rng.uniform(0.75, 1.25, 3)  # that is left, which has another hue
    return Scene(lay(cv2.transform(scene.picture, np.diag(light)), shadow, scene.picture), scene.truth, scene.subject)


def recolour(rng: Random, picture: Pixels) -> Pixels:
    """Varies saturation, white balance, contrast and exposure; now and then hue or all colour, or dims the light."""
    saturation = 0 if chance(rng, 0.05) else rng.uniform(0.6, 1.35)
    mix = saturation * np.eye(3) + (1 - saturation) / 3
    if saturation:
        mix *= rng.normal(1, 0.05, (3, 1))
    if chance(rng, 0.1):
        mix = mix[rng.permutation(3)]
    levels = (np.arange(256) / 255) ** np.exp(rng.normal(0, 0.2))
    levels = 0.5 + (levels - 0.5) * rng.uniform(0.75, 1.15) + rng.normal(0, 0.04)
    if chance(rng, 0.08):
        levels *= rng.uniform(0.3, 0.7)
    return np.asarray(cv2.LUT(cv2.transform(picture, mix), np.clip(255 * levels, 0, 255).astype(np.uint8)))
