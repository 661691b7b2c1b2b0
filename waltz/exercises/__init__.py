"""Reading a student's answer, and marking it."""

from waltz.exercises.answer import Answer, read_answer
from waltz.exercises.check import Report, check

__all__ = ["Answer", "Report", "check", "read_answer"]
