"""Makes exported weights segcut's own, and records what they answer on fixed inputs for learned_test.go."""

import argparse
import shutil
from pathlib import Path

import cv2
import numpy as np
import torch

import weights
from corpus import read_picture
from inputs import Hints, encode, resample
from network import Network
from scene import Pixels, Window
from user import MARKED_BACKGROUND, MARKED_OBJECT

PACKAGE = Path(__file__).resolve().parents[1]
PICTURE = PACKAGE.parents[2] / "samples" / "motorcycle_left.png"
EVEN, STEPS_PER_NAT = 128, 8  # how log odds are stored as shades


def cases(shape: tuple[int, ...]) -> list[tuple[Hints, Window]]:
    """No hint; a box; marks; and a mask, in a window that is enlarged. The test lists the same."""
    blank, marks, mask = (np.zeros(shape, np.uint8) for _ in range(3))
    marks[250, 400] = MARKED_OBJECT
    marks[60:66, 100:300] = MARKED_BACKGROUND
    mask[230:400, 130:260] = 255
    return [
        (Hints(blank), Window.whole(blank)),
        (Hints(blank, box=Window(110, 70, 690, 460)), Window(40, 24, 741, 500)),
        (Hints(marks), Window.whole(blank)),
        (Hints(blank, mask=mask), Window(100, 210, 190, 290)),
    ]


def answers(path: Path) -> Pixels:
    network, picture = Network().eval(), read_picture(PICTURE)
    side = weights.load(network, path).side
    inputs = [encode(resample(window.of(picture), side), hints, window) for hints, window in cases(picture.shape[:2])]
    with torch.no_grad():
        odds = network(torch.from_numpy(np.stack(inputs)))[0]
    return np.asarray((EVEN + STEPS_PER_NAT * odds).round().clamp(0, 255).byte().view(-1, side).numpy())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path, help="the weights.bin of a run")
    path = parser.parse_args().weights
    cv2.imwrite(str(PACKAGE / "testdata" / "odds.png"), answers(path))
    shutil.copyfile(path, PACKAGE / "weights.bin")


if __name__ == "__main__":
    main()
