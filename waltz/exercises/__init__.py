"""Setting exercises, and marking the answers.

Marking goes answer (with rows and tables) → marking → report → grades. Setting goes setting → worksheet →
keys, and is imported apart, since it needs solids and the painter.
"""

from waltz.exercises.answer import Answer
from waltz.exercises.classwork import check_answer, mark_class
from waltz.exercises.grades import Grade, Grades
from waltz.exercises.keys import exercises_of
from waltz.exercises.marking import Marker
from waltz.exercises.report import Hint, Report

__all__ = [
    "Answer",
    "Grade",
    "Grades",
    "Hint",
    "Marker",
    "Report",
    "check_answer",
    "exercises_of",
    "mark_class",
]
