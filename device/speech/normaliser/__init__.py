"""The text normaliser: it rewrites numbers, units and signs so that eSpeak NG says them rightly.

eSpeak reads a decimal mark by its voice's habit, passes over many signs in silence, and joins
numbers that stand side by side. The speech scheduler therefore puts all speech through here.
What can be taken two ways is never guessed at: its characters are said.

- `text`: `normalised`, which runs the steps in order.
- `characters`: makes spaces, dashes and digits uniform.
- `fractions`: tells a fraction from a date or a pair of numbers, and words it.
- `amounts`: finds each number, with its unit.
- `durations`: times in two units, such as 1h30.
- `numerals`: decimal marks, thousands, and numbers that are said as characters.
- `units`: how each unit is written and said.
- `signs`: what stands between and before numbers, such as a range's dash or a minus.
- `abbreviations`: IV and its like, and units that have no number.
- `words`: the translated words for signs and marks.
"""
