"""The errors that a user can mend. Each message is one line that names the cause."""


class InputError(ValueError):
    """A file, an option or a name that cannot be used."""


class NotADrawing(InputError):
    """A readable image that shows no polyhedra."""
