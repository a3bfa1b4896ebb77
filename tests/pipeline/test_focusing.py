from blade_core import Region
from blade_core.guidance.sighting import Light
from device.data.printed import OcrRequest, OcrResult, Wanted
from device.pipeline.messages import Located, OcrReply, OcrWorkKind
from device.pipeline.slots import FrameRef
from device.pipeline.stages.focusing import IN_HAND, Focusing
from hw.camera import Window

ON_THE_PACK = Window(0.8, 0.2, 0.2, 0.3, in_hand=True)


def window_after(focusing, now, pack=None, code=None):
    frame_ref = FrameRef(0, 0, (1000, 2000), (500, 1000), now, now)
    focusing.hear(Located(frame_ref, (), Light(), followed=code))
    if code is None:
        look = OcrRequest(Wanted.HEADLINE), OcrResult(Wanted.HEADLINE)
        focusing.hear(OcrReply(frame_ref, *look, effort=OcrWorkKind.LOOK, window=pack))
    return focusing.window(on_shelves=False)


def test_the_lens_searches_until_the_pack_is_found_and_stays_with_it_through_a_turn():
    focusing = Focusing()
    searching = [window_after(focusing, step / 10) for step in range(22)]
    assert searching[0] == searching[-1] == IN_HAND
    assert {window.guess_m for window in searching} == {None, 0.24, 0.18}
    assert window_after(focusing, 3.0, pack=ON_THE_PACK) == ON_THE_PACK
    assert window_after(focusing, 4.0) == ON_THE_PACK
    assert window_after(focusing, 4.5) == IN_HAND


def test_a_barcode_comes_first_and_may_be_at_any_distance():
    focusing = Focusing()
    window_after(focusing, 0.0, pack=ON_THE_PACK)
    window = window_after(focusing, 0.1, code=Region((400, 500), (600, 500), 1.0))
    assert (window.x, window.in_hand) == (0.25, False)


def test_shelves_are_not_held():
    assert Focusing().window(on_shelves=True) is None
