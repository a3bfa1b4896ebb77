import cv2
import numpy as np

from blade_core import Symbology
from blade_core.symbology import check_digit
from device.simulator.printing import PAPER, print_label


def with_check(body):
    return body + check_digit(body)


BEANS = with_check("952123450001")
SOUP = with_check("952765430002")
MISPRINT = BEANS[:-1] + "0"  # Its check digit is wrong, so it can be found but never read.


def picture_of(text=BEANS, symbology=Symbology.EAN_13, *, degrees=0, module=3, blur=0.7, at=None):
    """A 768 x 432 frame of one label."""
    label = print_label(symbology, text, module=4)
    centre = np.array(label.shape[::-1]) / 2
    matrix = cv2.getRotationMatrix2D(tuple(centre), degrees, module / 4)
    matrix[:, 2] += np.subtract(at or (384, 216), centre)
    return cv2.GaussianBlur(
        cv2.warpAffine(label, matrix, (768, 432), borderValue=PAPER), (0, 0), blur
    )


def blank():
    return np.full((432, 768), PAPER, np.uint8)


def save_frames(folder, frames):
    folder.mkdir()
    for index, frame in enumerate(frames):
        cv2.imwrite(str(folder / f"frame{index}.pgm"), frame)
    return folder


def save_video(path, frames, fps=30):
    codec = cv2.VideoWriter.fourcc(*"MJPG")
    writer = cv2.VideoWriter(str(path), codec, fps, frames[0].shape[::-1])
    for frame in frames:
        writer.write(cv2.cvtColor(frame, cv2.COLOR_GRAY2BGR))
    writer.release()
    return path
