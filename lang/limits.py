"""How much a program may ask for. `docs/language.md` states each of these."""

FILE_BYTES = 1_000_000
BRACKETS = 50
"""Brackets within brackets, and lists or records within one another."""
EXPRESSION_DEPTH = 250
"""Operations within operations, such as the terms of one sum."""
CALL_DEPTH = 200
MODULE_DEPTH = 20
LIST_LENGTH = 100_000
"""Of a list that a program makes, besides as many entries as its tables have rows."""
VALUE_SIZE = 20_000_000
"""Entries in one value, those of the lists and records within it included."""
CELLS = 1_000_000
"""Of a table that `grid` or `samples` makes."""
TEXT_LENGTH = 100_000
MOTION_SAMPLES = 1_000_000
PARTS = 1_000
"""Regions, bars, stages and the like in one declaration, those of any that it takes in included."""
FRAME_PARTS = 5_000
"""Members, joints, masses and the like in a frame, whose checks do not pair each part with every other."""
TURNS = 200_000
"""Of the paths and cycles of one history."""
ANALYSES = 2_000
"""In the program itself, and again in each case of a study."""
STUDIES = 300
"""Declared in one pass, about. Each takes its share of the work."""
STUDY_DEPTH = 3
FITTED = 10
"""Arguments that one back-analysis varies."""
CASES = 1_000_000
"""Of all the studies of one run together."""
WORK = 600_000
"""Steps of evaluation, before any allowance for data."""
WORK_PER_ROW = 1_000
"""More steps for each row of a table that is read. Analyses and their results earn more too."""
DIAGNOSTICS = 100
