"""What a course states of its examples."""

from itertools import islice

import networkx as nx
import pytest

import csp
from csp import events, examples, traces
from tests.csp.random_problems import chain


def heard(problem, method, choices=None, **options):
    """The events of a search that begins with some choices."""
    steps = []
    csp.solve(problem, method, first=choices, listener=steps.append, **options)
    return steps


def first_failure(steps):
    """The values chosen before the first dead end, and the variable that had none left."""
    end = next(k for k, step in enumerate(steps) if isinstance(step, events.Failure))
    return [step.value for step in steps[:end] if isinstance(step, events.Assign)], steps[end].variable


def test_forward_checking_empties_sa_and_arc_consistency_sees_it_a_step_earlier():
    choices = {"WA": "red", "Q": "green", "V": "blue"}
    assert first_failure(heard(examples.australia(), "forward-checking", choices)) == (
        ["red", "green", "blue"],
        "SA",
    )
    assert first_failure(heard(examples.australia(), "mac", choices))[0] == ["red", "green"]


def test_red_is_the_least_constraining_value_for_q():
    problem = examples.australia()
    problem.domains["Q"] = ("blue", "green", "red")
    problem.add_constraint(["WA"], ["red"])
    problem.add_constraint(["NT"], ["green"])
    steps = heard(
        problem, "forward-checking", variable_order=["WA", "NT", "Q"], value_order="least-constraining"
    )
    assert [step.value for step in steps if isinstance(step, events.Assign)][:3] == ["red", "green", "red"]


def test_plain_backtracking_first_fails_at_sa():
    steps = heard(
        examples.australia(), "backtracking", variable_order=["NSW", "WA", "T", "Q", "V", "NT", "SA"]
    )
    assert first_failure(steps) == (["red", "red", "red", "green", "green", "blue"], "SA")


def test_the_degree_heuristic_starts_with_sa():
    steps = heard(examples.australia(), "forward-checking", variable_order="mrv-degree")
    assert next(step.variable for step in steps if isinstance(step, events.Assign)) == "SA"


def test_the_structure_of_australia():
    problem = examples.australia()
    assert csp.cycle_cutset(problem) == ["SA"]
    assert csp.components(problem) == [["WA", "NT", "Q", "NSW", "V", "SA"], ["T"]]
    assert max(map(len, csp.tree_decomposition(problem))) == 3
    with pytest.raises(ValueError, match="cycle"):
        csp.solve(problem, "tree")


def test_two_colors_are_arc_consistent_but_not_path_consistent():
    problem = examples.australia(2)
    assert csp.is_strongly_k_consistent(problem, 2)
    assert not csp.is_k_consistent(problem, 3)
    assert csp.path_consistent(problem) is None
    assert len(csp.minimal_conflict(problem).members) == 3


@pytest.mark.parametrize(
    ("problem", "count"),
    [
        (examples.australia(), 18),
        (examples.queens(8), 92),
        (examples.queens(3), 0),
        (examples.cryptarithm("TWO+TWO=FOUR"), 7),
        (examples.cryptarithm("TWO+TWO=FOUR", carries=True), 7),
        (examples.cryptarithm("send + more = money"), 1),
        (examples.jobs_puzzle(), 1),
    ],
)
def test_published_counts(problem, count):
    assert csp.count(problem) == len(list(csp.solutions(problem))) == count


@pytest.mark.parametrize("method", ["backtracking", "forward-checking", "mac", "cutset", "decomposition"])
@pytest.mark.parametrize(
    "example", [examples.australia, examples.usa, examples.queens, examples.course_plan, examples.jobs_puzzle]
)
def test_the_examples_solve_by_each_method(example, method):
    problem = example()
    assert problem.is_solution(csp.solve(problem, method).assignment)


def test_send_more_money():
    digits = csp.solve(examples.cryptarithm("SEND+MORE=MONEY")).assignment
    assert [digits[letter] for letter in "MONEY"] == [1, 0, 6, 5, 2]


def test_a_cryptarithm_may_multiply():
    digits = csp.solve(examples.cryptarithm("ABCD*4=DCBA")).assignment
    assert [digits[letter] for letter in "ABCD"] == [2, 1, 7, 8]


def test_the_usa_is_planar_and_needs_four_colors():
    graph = nx.Graph(csp.constraint_graph(examples.usa()).edges)
    assert (len(examples.usa().domains), graph.number_of_edges(), nx.is_planar(graph)) == (50, 105, True)
    assert csp.solve(examples.usa(3)).status == "unsatisfiable"


def test_a_car_takes_27_minutes():
    assert [csp.solve(examples.car_assembly(minutes)).status for minutes in (26, 27)] == [
        "unsatisfiable",
        "solved",
    ]


def test_min_conflicts_places_many_queens_with_few_repairs():
    problem = examples.queens(2000)
    outcome = csp.solve(problem, "min-conflicts", seed=1)
    assert problem.is_solution(outcome.assignment)
    assert outcome.stats.repairs < 500
    assert csp.solve(problem, "min-conflicts", seed=1).assignment == outcome.assignment


def test_min_conflicts_repairs_a_schedule_with_few_changes():
    problem = examples.usa(5)
    before = csp.solve(problem).assignment
    problem.add_constraint(["ME"], lambda color: color != before["ME"])
    after = csp.solve(problem, "min-conflicts", start=before).assignment
    assert problem.is_solution(after)
    assert sum(before[state] != after[state] for state in before) <= 2


@pytest.mark.parametrize("method", csp.METHODS)
def test_nothing_recurses_on_a_long_chain(method):
    assert csp.solve(chain(3000), method).status == "solved"


def test_solutions_are_lazy_and_the_count_does_not_list_them():
    assert len(list(islice(csp.solutions(chain(200)), 3))) == 3
    assert csp.count(chain(200)) == 3 * 2**199


@pytest.mark.parametrize("limit", [{"max_steps": 3}, {"max_seconds": 0}])
@pytest.mark.parametrize("method", [method for method in csp.METHODS if method != "tree"])
def test_a_limit_never_proves_anything(method, limit):
    complete = [(a, b) for a in range(7) for b in range(a)]
    assert csp.solve(examples.coloring(range(7), complete, 6), method, **limit).status == "gave-up"


def test_counting_raises_at_a_limit():
    with pytest.raises(csp.LimitReached):
        csp.count(examples.queens(9), max_steps=10)


def test_the_search_tree_is_indented_by_depth():
    steps = heard(examples.queens(4), "backtracking", variable_order="given")
    assert traces.search_tree(steps).splitlines()[:6] == [
        "0 = 0",
        "  1 cannot be 0, 1",
        "  1 = 2",
        "    2 cannot be 0, 1, 2, 3",
        "    dead end: no value is left for 2",
        "  1 = 3",
    ]


def test_the_tables_have_a_row_for_each_choice():
    steps = heard(examples.australia(), "forward-checking", {"WA": "red", "Q": "green", "V": "blue"})
    domains = [" ".join(row.split()) for row in traces.domain_table(steps).splitlines()]
    assert domains[4] == "after V = blue red blue green red blue - red green blue"
    assignments = [" ".join(row.split()) for row in traces.assignment_table(steps).splitlines()]
    assert assignments[1:4] == ["red", "red green", "red green blue dead end: no value is left for SA"]


def test_the_queue_shows_each_arc_and_those_that_wait():
    steps = []
    csp.arc_consistent(chain(2, lambda a, b: a < b), listener=steps.append)
    assert [row.split() for row in traces.arc_queue(steps).splitlines()[1:]] == [
        ["(0,1)", "2", "0", "1", "(1,0)"],
        ["(1,0)", "0", "1", "2"],
    ]
