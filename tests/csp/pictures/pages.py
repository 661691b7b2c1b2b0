"""Opening the player's pages in a real browser."""

from contextlib import contextmanager

DESKTOP = {"viewport": {"width": 1280, "height": 720}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


@contextmanager
def visitor(browser, folder):
    """Opens pages offline, and afterward checks that they raised no error and asked for nothing else."""
    faults, contexts = [], {}

    def visit(html, fragment="", **device):
        if str(device) not in contexts:
            contexts[str(device)] = page = browser.new_page(offline=True, **(device or DESKTOP))
            page.on("pageerror", lambda error: faults.append(error))
            page.on("request", lambda r: r.url.startswith(("data:", "file:")) or faults.append(r.url))
        page, file = contexts[str(device)], folder / f"{len(list(folder.iterdir()))}.html"
        file.write_text(html, encoding="utf-8")
        page.goto(file.as_uri() + fragment)
        return page

    try:
        yield visit
    finally:
        for page in contexts.values():
            page.close()
    assert faults == []


def position(page):
    return int(page.input_value("#slider"))
