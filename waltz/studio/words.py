"""The library's sentences, for a page that has controls where the command has flags."""

import re

CONTROLS = {
    r"([Uu]se|Try) --catalog (\w+)": r"\1 the \2 catalog",
    r"--boundary (\w+)": r"the outline “\1”",
    r"--shadows (\w+)": r"shadows “\1”",
    r"--crop": "the crop tool",
    r"--(figure|page)\b": r"the \1 list",
}


def without_flags(text: str) -> str:
    """A sentence with each flag replaced by the control that does its job."""
    for flag, control in CONTROLS.items():
        text = re.sub(flag, control, text)
    return text
