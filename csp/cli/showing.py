"""How the command shows its work: traces as text, pictures and the stepper."""

import sys
from pathlib import Path
from typing import NamedTuple

import csp
from csp import pictures, traces
from csp.cli.reports import Options, Reply
from csp.run import require_one_of

VIEWS = {
    "tree": traces.search_tree,
    "assignments": traces.assignment_table,
    "domains": traces.domain_table,
    "queue": traces.arc_queue,
}
GOALS: dict[str, traces.Goal] = {"all": "all", "count": "all", "best": "best", "arc_consistent": "arcs"}


class Wanted(NamedTuple):
    """The flags that ask to be shown. Each makes a run of its own, which the seed makes the same."""

    trace: bool
    view: str | None
    graph: str | None
    tree: str | None
    steps: str | None

    @property
    def follows_the_search(self) -> bool:
        """Whether anything more than the problem itself is to be shown."""
        return bool(self.trace or self.view or self.tree or self.steps)

    def check(self, question: str, method: str | None) -> None:
        """Refuse, before any work, what cannot be shown."""
        if self.view is not None:
            require_one_of(VIEWS, self.view, "view")
        if question == "compare" and (method or self.follows_the_search):
            raise ValueError(
                "--compare runs every method, so it takes no --method, --trace, --view, --tree or --steps"
            )
        for path, page in (self.graph, False), (self.tree, False), (self.steps, True):
            if path is not None:
                pictures.check_name(path, page=page)

    def text(self, problem: csp.Problem, question: str, options: Options) -> str:
        """The trace, if one is wanted."""
        if not (self.trace or self.view):
            return ""
        goal = GOALS.get(question, "one")
        view = self.view or ("queue" if goal == "arcs" else "tree")
        recording = traces.record(problem, goal=goal, brief=view != "queue", **options)
        cut = f"\nThe trace stops here, after {len(recording.events):,} steps."
        return VIEWS[view](recording) + ("" if recording.complete else cut)

    def save(self, problem: csp.Problem, question: str, options: Options, reply: Reply, source: str) -> None:
        """Write the pictures and the page, once all of them have been made."""
        goal = GOALS.get(question, "one")
        made: list[tuple[str, pictures.Picture | pictures.Stepper]] = []
        if self.graph:
            made.append((self.graph, pictures.graph(problem, reply.fields.get("domains"))))
        if self.tree:
            made.append(
                (self.tree, pictures.tree(problem, goal="one" if goal == "arcs" else goal, **options))
            )
        if self.steps:
            made.append((self.steps, pictures.steps(problem, goal=goal, title=Path(source).name, **options)))
        for path, picture in made:
            picture.save(path)
            remark(f"Wrote {traces.label(path)}. {picture.note}".rstrip())


def remark(line: str) -> None:
    """Say something that is not part of the answer."""
    print(line, file=sys.stderr, flush=True)
