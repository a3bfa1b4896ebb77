"""The first start's set-up and lesson. Only a press shows that anyone has heard them."""

import math
from dataclasses import replace

from device.controller.effects import Action, RequestSpeech, SetFlagFile
from device.controller.state import State, Step, Welcome
from device.data.faults import Fault
from device.data.storage.flag_files import FlagFile
from device.speech.prompts import lessons
from device.speech.text import timing

HEARD_WITHIN_S = 60.0  # of the lesson's end. A later press may be by someone who has just come.


def give_lesson(state: State) -> Step:
    if not state.welcome.owes_lesson:
        return state, []
    lesson = lessons.lesson(state.settings)
    ends_at = state.now + timing.longest_seconds(lesson, state.settings.speech_rate)
    state = replace(state, welcome=Welcome(lesson_counts_until=ends_at + HEARD_WITHIN_S))
    return state, [RequestSpeech(lesson, urgent=False, long=True)]


def note_press(state: State) -> Step:
    if state.now > state.welcome.lesson_counts_until or Fault.SOUND in state.faults:
        return state, []
    welcome = replace(state.welcome, lesson_counts_until=-math.inf)
    return replace(state, welcome=welcome), [SetFlagFile(FlagFile.LESSON_GIVEN)]


def skip_set_up(state: State) -> list[Action]:
    """Stop asking for the set-up, unless there was no sound. The lesson waits for a restart."""
    return (
        [] if Fault.SOUND in state.faults else [SetFlagFile(FlagFile.SET_UP_WANTED, present=False)]
    )


def end_set_up(state: State, words: str) -> Step:
    state, lesson = give_lesson(state)
    return state, [*skip_set_up(state), RequestSpeech(words), *lesson]
