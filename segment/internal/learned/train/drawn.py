"""Generated scenes of what the photographs lack: products, graphics, lettering, busts and screenshots."""

import string

import cv2
import numpy as np

from scene import OBJECT, Pixels, Random, Scene, Window, chance, lay, pick, smooth_noise

SIDES = 200, 300  # least and greatest, of a drawn picture
INK = 255
FONTS = [cv2.FONT_HERSHEY_SIMPLEX, cv2.FONT_HERSHEY_DUPLEX, cv2.FONT_HERSHEY_TRIPLEX, cv2.FONT_HERSHEY_SCRIPT_SIMPLEX]
LETTERS = list(string.ascii_lowercase * 2 + string.ascii_uppercase + " " * 16)


def colour(rng: Random, pale: float = 0.2) -> list[float]:
    """A colour, which is near white with the given probability."""
    if chance(rng, pale):
        return list(255 - rng.uniform(0, 30) - rng.uniform(0, 6, 3))
    vivid = rng.uniform(0, 255, 3)
    return list(vivid + (rng.uniform(0, 255) - vivid) * rng.random() ** 2)


def nearly(rng: Random, other: Pixels) -> list[float]:
    """A colour a little lighter or darker than another."""
    return list(np.clip(other + rng.choice([-1, 1]) * rng.uniform(8, 25) + rng.normal(0, 3, 3), 0, 255))


def surface(rng: Random, shape: tuple[int, ...], base: list[float], roughness: float) -> Pixels:
    """One colour under uneven light, with a grain."""
    light = roughness * rng.random() ** 2 * smooth_noise(rng, shape, 3)
    light += roughness * rng.random() ** 4 * smooth_noise(rng, shape, int(rng.integers(6, 120)))
    return np.asarray(cv2.convertScaleAbs(cv2.merge([light + np.float32(c) for c in base])))


def write(rng: Random, canvas: Pixels, at: Pixels, scale: float, ink: list[float], length: int) -> None:
    text, weight = "".join(rng.choice(LETTERS, length)), max(1, round(scale * rng.uniform(1, 4)))
    cv2.putText(canvas, text, at.astype(int).tolist(), int(rng.choice(FONTS)), scale, ink, weight, cv2.LINE_AA)


def outline(rng: Random, canvas: Pixels, centre: Pixels, radii: Pixels, ink: list[float]) -> None:
    """Draws a blob, a polygon, a rounded rectangle, a ring or a curved line."""
    turn = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    points = np.stack([np.cos(turn), np.sin(turn)], axis=1)
    kind = pick(rng, {"blob": 3, "polygon": 2, "rounded": 4, "ring": 1, "line": 1})
    if kind == "blob":
        points *= 1 + sum(rng.normal(0, 0.25 / k) * np.cos(k * turn + rng.uniform(0, 7)) for k in range(2, 7))[:, None]
    elif kind == "polygon":
        points = points[np.sort(rng.choice(len(turn), rng.integers(4, 10), replace=False))]
    elif kind == "rounded":
        points = np.sign(points) * np.abs(points) ** rng.uniform(0.02, 1)
    elif kind == "line":
        points = np.cos(turn[:, None] * rng.uniform(0.2, 2.5, 2) + rng.uniform(0, 7, 2))
    corners = [(centre + points * radii).astype(np.int32)]
    if kind in ("ring", "line"):
        cv2.polylines(canvas, corners, kind == "ring", ink, int(rng.uniform(2, 3 + radii.min() / 2)), cv2.LINE_AA)
    else:
        cv2.fillPoly(canvas, corners, ink, cv2.LINE_AA)


def fill_with_widgets(rng: Random, canvas: Pixels) -> None:
    """Covers a canvas with a bar, lines of text and buttons."""
    size, scale = np.array(canvas.shape[1::-1]), rng.uniform(0.22, 0.5)
    ink = [0.0] * 3 if canvas.mean() > 110 else [230.0] * 3
    if chance(rng, 0.6):
        canvas[:int(rng.uniform(6, 24))] = colour(rng, pale=0.5)
    left, length, filled = rng.uniform(2, 20), int(rng.integers(6, 90)), rng.uniform(0.3, 1.5)
    for y in np.arange(12, size[1], scale * rng.uniform(30, 60)):
        if chance(rng, filled):
            write(rng, canvas, np.array([left, y]), scale, ink, length)
    for _ in range(rng.integers(4)):
        corner = rng.random(2) * size
        far = corner + rng.uniform((12, 8), (70, 30))
        cv2.rectangle(canvas, corner.astype(int).tolist(), far.astype(int).tolist(), colour(rng), int(rng.choice([1, -1, -1])))


def with_shadow(rng: Random, ground: Pixels, opacity: Pixels) -> Pixels:
    shift = np.array([[1, 0, rng.normal(0, 4)], [0, 1, rng.uniform(0, 9)]])
    blur = int(rng.integers(3, 14))
    shadow = cv2.blur(cv2.blur(cv2.warpAffine(opacity, shift, opacity.shape[::-1]), (blur, blur)), (blur, blur))
    return lay(np.zeros_like(ground), shadow * rng.uniform(0.05, 0.45), ground)


def screenshot(rng: Random, ground: Pixels) -> Scene:
    """A window or a card on a page or a desktop."""
    window = Window.whole(ground).scaled(-rng.uniform(0.06, 0.33, 4), ground)
    front = surface(rng, ground.shape, colour(rng, pale=0.7), roughness=2)
    face = window.of(front).copy()
    fill_with_widgets(rng, face)
    if chance(rng, 0.6):
        cv2.rectangle(face, (0, 0), (window.size - 1).tolist(), [rng.uniform(60, 210)] * 3)
    window.of(front)[:] = face
    opacity = np.zeros(ground.shape[:2], np.float32)
    window.of(opacity)[:] = 1
    return Scene(lay(front, opacity, with_shadow(rng, ground, opacity)), opacity.astype(np.uint8), subject=True)


def things(rng: Random, ground: Pixels) -> Scene:
    """One thing of several parts, with print on it; or separate things and lettering."""
    size, apart = np.array(ground.shape[1::-1]), chance(rng, 0.3)
    centre, radii = size * rng.uniform(0.35, 0.65, 2), size * rng.uniform(0.13, 0.33, 2)
    covered, picture, base = np.zeros(ground.shape[:2], np.uint8), ground, colour(rng)
    if chance(rng, 0.2):
        base = nearly(rng, np.mean(ground, (0, 1)))
    for part in range(rng.integers(1, 5)):
        shape = np.zeros_like(covered)
        if apart and chance(rng, 0.4):
            write(rng, shape, size * rng.uniform((0.05, 0.2), (0.4, 0.9)), rng.uniform(0.6, 1.6), [INK], 7)
        elif apart:
            outline(rng, shape, size * rng.uniform(0.15, 0.85, 2), radii * rng.uniform(0.2, 0.7, 2), [INK])
        elif part == 0:
            outline(rng, shape, centre, radii, [INK])
        else:
            outline(rng, shape, centre + radii * rng.uniform(-1, 1, 2), radii * rng.uniform(0.3, 0.9, 2), [INK])
        face = surface(rng, ground.shape, base if chance(rng, 0.5) else colour(rng), roughness=30)
        if not apart and chance(rng, 0.4):
            outline(rng, face, centre, radii * rng.uniform(0.2, 0.6), colour(rng))
            write(rng, face, centre + radii * rng.uniform(-0.8, 0.6, 2), rng.uniform(0.3, 0.8), colour(rng), 6)
        picture, covered = lay(face, shape / np.float32(INK), picture), np.maximum(covered, shape)
    opacity = covered / np.float32(INK)
    if chance(rng, 0.5):
        picture = lay(picture, opacity, with_shadow(rng, ground, opacity))
    return Scene(picture, (opacity > 0.5).view(np.uint8), subject=True)


def bust(rng: Random, wall: Pixels) -> Scene:
    """A head and shoulders, whose clothes are often much like the wall."""
    size = np.array(wall.shape[1::-1])
    centre, radius = size * rng.uniform((0.35, 0.25), (0.65, 0.45)), size.min() * rng.uniform(0.11, 0.22)
    neck, collar, wide, hem = rng.uniform((0.3, 1.1, 1.3, 2.6), (0.55, 1.6, 2.4, 12))
    side = np.array([[0, collar + 0.3], [neck, collar], [wide, collar + rng.uniform(0.3, 0.9)], [wide * rng.uniform(1, 1.5), hem]])
    turn = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    oval = np.stack([np.cos(turn), np.sin(turn)], axis=1)
    skin = list(np.array([235, 185, 155]) * rng.uniform(0.35, 1.05))
    clothes = nearly(rng, np.mean(wall, (0, 1))) if chance(rng, 0.5) else colour(rng)
    picture, covered = wall, np.zeros(wall.shape[:2], np.uint8)
    for corners, base in (
        (np.array([[-neck, 0], [neck, 0], [neck, 2.2], [-neck, 2.2]]), skin),
        (np.concatenate([side, side[::-1] * (-1, 1)]), clothes),
        (oval * rng.uniform(0.85, 1.15, 2) - (0, 0.25), colour(rng)),
        (oval * (0.75, 1), skin),
        *((oval * (0.12, 0.06) + at, [40.0] * 3) for at in ((-0.3, -0.1), (0.3, -0.1), (0, 0.55))),
    ):
        shape = np.zeros_like(covered)
        cv2.fillPoly(shape, [(centre + radius * corners).astype(np.int32)], [INK], cv2.LINE_AA)
        picture = lay(surface(rng, wall.shape, base, roughness=30), shape / np.float32(INK), picture)
        covered = np.maximum(covered, shape)
    return Scene(picture, (covered > INK / 2).view(np.uint8), subject=True)


def scatter(rng: Random, photo: Scene, only_one: bool) -> Scene:
    """Many small things of a kind, as coins, pills or cells lie. The object is all of them, or only one."""
    shape, across = (SIDES[1], SIDES[1]), int(rng.integers(3, 8))
    step, filled, plump = SIDES[1] / across, rng.uniform(0.4, 1.2), rng.uniform(0.2, 0.38)
    covered, chosen = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
    for count, place in enumerate(rng.permutation(across**2)):
        if count < 2 or chance(rng, filled):
            centre = step * (np.array(divmod(place, across)) + rng.uniform(plump, 1 - plump, 2))
            outline(rng, covered if count else chosen, centre, step * plump * rng.uniform(0.7, 1, 2), [INK])
    opacity = np.maximum(covered, chosen) / np.float32(INK)
    texture = np.float32(rng.uniform(0, 0.5))
    face = lay(cv2.resize(photo.picture, shape), np.full(shape, texture), surface(rng, shape, colour(rng), roughness=40))
    picture = lay(face, opacity, surface(rng, shape, colour(rng), roughness=35))
    return Scene(picture, (chosen > INK / 2 if only_one else opacity > 0.5).view(np.uint8), subject=not only_one)


def packshot(rng: Random, photo: Scene) -> Scene:
    """A photographed object on a studio ground, which may be much like a part of it."""
    opacity = cv2.blur((photo.truth == OBJECT).astype(np.float32), (2, 2))
    own = photo.picture[photo.truth == OBJECT]
    base = nearly(rng, own[rng.integers(len(own))].astype(float)) if chance(rng, 0.35) else colour(rng, pale=0.6)
    ground = surface(rng, opacity.shape, base, roughness=14)
    return Scene(lay(photo.picture, opacity, with_shadow(rng, ground, opacity)), (opacity > 0.4).view(np.uint8), subject=True)


def draw(rng: Random, photo: Scene, hint: str) -> Scene:
    """Generates a scene, which may take its object or its ground from a photograph."""
    kind = pick(rng, {"packshot": 4, "things": 5, "bust": 1.5, "screenshot": 2, "scatter": 1.5})
    if kind == "scatter":
        return scatter(rng, photo, only_one=hint in ("click", "strokes") or (hint == "box" and chance(rng, 0.4)))
    if kind == "packshot":
        return packshot(rng, photo)
    height, width = rng.integers(*SIDES, 2).tolist()
    cluttered = chance(rng, 0.25)
    if cluttered:
        ground = cv2.resize(photo.picture, (width, height))
    else:
        ground = surface(rng, (height, width), colour(rng, pale=0.6), roughness=18)
    if kind == "screenshot":
        if not cluttered:
            fill_with_widgets(rng, ground)
        return screenshot(rng, ground)
    if kind == "bust":
        return bust(rng, ground)
    scene = things(rng, ground)
    scene.subject = not cluttered
    return scene
