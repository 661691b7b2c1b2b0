"""Who does what, and when."""

from itertools import combinations

from csp.model.constraints import AllDifferent, Sum
from csp.model.problem import Problem

WHEELS = ("RF", "LF", "RB", "LB")  # right or left, front or back
MINUTES = {
    "AxleF": 10,
    "AxleB": 10,
    **{
        f"{job}{wheel}": minutes
        for job, minutes in [("Wheel", 1), ("Nuts", 2), ("Cap", 1)]
        for wheel in WHEELS
    },
    "Inspect": 3,
}


def car_assembly(deadline: int = 30) -> Problem:
    """Job-shop scheduling: task -> the minute at which it starts."""
    problem = Problem()
    for task, minutes in MINUTES.items():
        problem.add_variable(task, range(deadline - minutes + 1))

    def before(first: str, then: str) -> None:
        problem.add(Sum([then, first], ">=", MINUTES[first], [1, -1], name=f"{first} before {then}"))

    for wheel in WHEELS:
        before(f"Axle{wheel[1]}", f"Wheel{wheel}")
        before(f"Wheel{wheel}", f"Nuts{wheel}")
        before(f"Nuts{wheel}", f"Cap{wheel}")
        before(f"Cap{wheel}", "Inspect")
    problem.add_constraint(
        ["AxleF", "AxleB"],
        lambda front, back: front + MINUTES["AxleF"] <= back or back + MINUTES["AxleB"] <= front,
        name="the axles share a tool",
    )
    return problem


PREREQUISITES = {
    "Programming": [],
    "Calculus": [],
    "Logic": [],
    "Probability": ["Calculus"],
    "Algorithms": ["Programming", "Logic"],
    "Databases": ["Programming"],
    "AI": ["Algorithms", "Probability"],
    "Vision": ["AI"],
}


def course_plan(terms: int = 6) -> Problem:
    """Course -> term 1, 2, ..., where odd terms are in the fall. The best plan reaches Vision soonest."""
    problem = Problem()
    for course, earlier in PREREQUISITES.items():
        problem.add_variable(course, range(1, terms + 1))
        for first in earlier:
            problem.add_constraint([first, course], lambda a, b: a < b, name=f"{first} before {course}")
    problem.add_constraint(["Logic"], lambda term: term % 2 == 1, name="Logic runs in the fall")
    problem.add_constraint(["Databases"], lambda term: term % 2 == 0, name="Databases runs in the spring")
    _at_most_two_alike(problem, "are too much for one term")
    problem.add_factor(["Vision"], lambda term: terms + 1 - term, name="Vision soon")
    return problem


def jobs_puzzle() -> Problem:
    """Job -> person. Roberta, Thelma, Steve and Pete hold two jobs each (Wos and others, 1984)."""
    women, men = ["Roberta", "Thelma"], ["Steve", "Pete"]
    problem = Problem()
    for job in "chef", "guard", "nurse", "clerk", "police officer", "teacher", "actor", "boxer":
        problem.add_variable(job, women + men)
    _at_most_two_alike(problem, "are too many jobs for one person")
    problem.add_constraint(["nurse"], men, name="the nurse is a man")
    problem.add_constraint(["actor"], men, name="the actor is not an actress")
    couples = [(wife, husband) for wife in women for husband in men]
    problem.add_constraint(["chef", "clerk"], couples, name="the chef's husband is the clerk")
    problem.add_constraint(["boxer"], lambda who: who != "Roberta", name="Roberta does not box")
    for job in "nurse", "police officer", "teacher":
        problem.add_constraint([job], lambda who: who != "Pete", name=f"Pete left school too early for {job}")
    golf = "Roberta, the chef and the police officer went golfing"
    problem.add(AllDifferent(["chef", "police officer"], name=golf))
    problem.add_constraint(["chef", "police officer"], lambda *golfers: "Roberta" not in golfers, name=golf)
    return problem


def _at_most_two_alike(problem: Problem, reason: str) -> None:
    for three in combinations(problem.domains, 3):
        problem.add_constraint(three, lambda a, b, c: not a == b == c, name=f"{', '.join(three)} {reason}")
