from device.data.printed import Face
from device.pipeline.stages.ocr_pace import LOOKS_FOR_FOCUS, OcrPace

FRONT, BACK = Face(number=1, is_at_rest=True), Face(number=2, is_at_rest=True)


def test_framing_is_checked_now_and_then_and_at_once_when_footage_starts_again():
    pace = OcrPace()
    assert [now for now in (5.0, 5.3, 5.5, 5.8, 0.0) if pace.take_framing_turn(now)] == [5, 5.5, 0]


def test_the_digits_wait_for_the_decoder_on_each_new_track():
    pace = OcrPace()
    assert [now for now in (0.0, 0.6, 0.8, 1.1, 1.3) if pace.take_digits_turn(1, now)] == [0.8, 1.3]
    assert [now for now in (2.0, 2.6, 2.8) if pace.take_digits_turn(2, now)] == [2.8]
    assert pace.digit_reads == 1


def test_a_pack_with_no_clear_outline_waits_for_the_lens():
    pace = OcrPace()
    turns = [pace.take_face_turn(FRONT, False, 0.0) for _ in range(LOOKS_FOR_FOCUS)]
    assert turns.index(True) == LOOKS_FOR_FOCUS - 1


def test_a_new_face_is_read_at_once_and_a_known_or_moving_one_later():
    pace = OcrPace()
    pace.note_face_read(0.0, FRONT.number)
    pace.note_headline("Baked Beans")
    pace.knows_up = True
    assert pace.take_face_turn(BACK, True, 0.1)
    assert [pace.take_face_turn(FRONT, True, now) for now in (1.7, 1.9)] == [False, True]
    assert [pace.take_face_turn(Face(), True, now) for now in (2.9, 3.1)] == [False, True]
