"""The errors that a user can mend. Each message is one line that names the cause."""


class InputError(ValueError):
    """A file, an option or a name that cannot be used."""


class NotADrawing(InputError):
    """A readable image that shows no polyhedra."""


class NotPlane(InputError):
    """Junctions and lines that make no plane graph. `junctions` has the ids of those at fault."""

    def __init__(self, message: str, junctions: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.junctions = junctions
