import numpy as np
import pytest
from PIL import Image

from hw.camera import stills
from hw.camera.footage import frames_of
from hw.errors import HardwareError
from tests.support.pictures import picture_of, save_frames, save_video


@pytest.mark.parametrize(
    ("mode", "suffix"),
    [("RGB", "png"), ("P", "gif"), ("CMYK", "jpg"), ("RGBA", "webp"), ("L", "bmp")],
)
def test_common_image_files_load_as_grey(tmp_path, mode, suffix):
    Image.fromarray(picture_of()).convert(mode).save(tmp_path / f"a.{suffix}")
    assert np.abs(stills.load_image(tmp_path / f"a.{suffix}") - picture_of().astype(int)).mean() < 8


def test_sixteen_bit_images_are_scaled_not_clipped(tmp_path):
    Image.fromarray(np.array([[0, 2048, 4095]], np.uint16)).save(tmp_path / "a.png")
    assert stills.load_image(tmp_path / "a.png").tolist() == [[0, 128, 255]]


def test_transparent_paper_is_white(tmp_path):
    Image.fromarray(np.array([[[0, 0, 0, 0], [0, 0, 0, 255]]], np.uint8)).save(tmp_path / "a.png")
    assert stills.load_image(tmp_path / "a.png").tolist() == [[255, 0]]


def test_an_image_over_the_limit_is_refused(tmp_path):
    Image.new("1", (9000, 8000)).save(tmp_path / "huge.png")
    with pytest.raises(HardwareError, match="limit of 64 megapixels"):
        stills.load_image(tmp_path / "huge.png")


def test_a_folder_plays_in_natural_order_without_its_other_files(tmp_path):
    folder = save_frames(tmp_path / "f", [np.full((4, 4), shade, np.uint8) for shade in range(12)])
    (folder / "notes.txt").write_text("not a frame")
    (folder / "._frame1.pgm").write_text("left by macOS")
    assert [frame.full[0, 0] for frame in frames_of(folder, None)] == list(range(12))


def test_a_video_keeps_its_own_clock(tmp_path):
    video = save_video(tmp_path / "a.avi", [picture_of()] * 3, fps=10)
    assert [frame.taken_at for frame in frames_of(video, None)] == [0, 0.1, 0.2]


def test_a_video_cut_short_is_reported(tmp_path):
    video = save_video(tmp_path / "a.avi", [picture_of()] * 20)
    video.write_bytes(video.read_bytes()[: video.stat().st_size // 2])
    with pytest.raises(HardwareError, match="breaks off"):
        list(frames_of(video, None))
