"""A figure that is ready to be judged, and the user's renaming and pins shared out among several."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from waltz.api.options import Rename
from waltz.drawing import Box, Drawing
from waltz.errors import InputError
from waltz.figures import all_ids, joined
from waltz.files import check_ids
from waltz.labeling import Names, Pins
from waltz.labeling.problem.names import listed, plain
from waltz.labeling.problem.pins import pin_texts, read_pins


@dataclass(frozen=True)
class Subject:
    """A figure of a page. `refusal` says why it shows no solid."""

    number: int
    box: Box
    drawing: Drawing
    names: Mapping[str, str] = field(default_factory=dict)  # id -> the name that is printed beside it
    pins: tuple[str, ...] = ()
    refusal: str | None = None

    def with_ids(self, new: Mapping[str, str]) -> Self:
        """The same figure, with other ids for some junctions."""
        names = {new.get(old, old): name for old, name in self.names.items()}
        return replace(self, drawing=self.drawing.renamed(new), names=names)


def renamed(subjects: list[Subject], rename: Rename) -> list[Subject]:
    """New names, in every figure that has the old ones. All change at once, so two may swap."""
    if not rename:
        return subjects
    wanted = {plain(str(old)): str(new).strip() for old, new in rename.items()}
    ids = dict.fromkeys(name for subject in subjects for name in all_ids(subject.drawing))
    known = set(map(plain, ids))
    try:
        for old in map(str, rename):
            if plain(old) not in known:
                Names(joined([subject.drawing for subject in subjects])).junction(old)  # says what there is
        new = {name: wanted[plain(name)] for name in ids if plain(name) in wanted}
        shared = len(ids) < sum(len(all_ids(subject.drawing)) for subject in subjects)
        for group in [all_ids(subject.drawing) for subject in subjects] if shared else [list(ids)]:
            check_ids(new.get(name, name) for name in group)
    except InputError as error:
        raise InputError(f"cannot rename: {error}") from None
    return [subject.with_ids(new) for subject in subjects]


def pinned(subjects: list[Subject], pins: Pins | None, apart: bool) -> list[Subject]:
    """Each figure with the pins on its own lines: the user's, or else those that its graph assumes."""
    if pins is None:
        return [replace(s, pins=s.drawing.assume.pins) if s.drawing.assume else s for s in subjects]
    given: dict[int, list[str]] = {subject.number: [] for subject in subjects}
    if apart and len(subjects) > 1:
        for text in pin_texts(pins):
            subject = _only_owner(subjects, text)
            given[subject.number] += map(str, read_pins(subject.drawing, text))
    elif typed := read_pins(joined([subject.drawing for subject in subjects]), pins):
        owner = {name: subject.number for subject in subjects for name in subject.drawing.points}
        for pin in typed:
            given[owner[pin.line[0]]].append(str(pin))
    return [replace(subject, pins=tuple(given[subject.number])) for subject in subjects]


def _only_owner(subjects: Sequence[Subject], pin: str) -> Subject:
    """The figure that has a pin's line. Split figures share ids, and a guess could make one impossible."""
    owners, errors = [], []
    for subject in subjects:
        try:
            read_pins(subject.drawing, pin)
            owners.append(subject)
        except InputError as error:
            errors.append(str(error))
    if len(owners) > 1:
        which = listed([str(subject.number) for subject in owners])
        raise InputError(f"pin {pin!r}: figures {which} each have that line. Pick one with --figure.")
    if not owners:
        same = len(set(errors)) == 1
        raise InputError(
            errors[0] if same else f"pin {pin!r}: no figure has that line. Pick one with --figure."
        )
    return owners[0]
