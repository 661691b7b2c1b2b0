"""The choice of one page from a file. Pages count from 1."""

from waltz.errors import InputError


def check_page(page: int, pages: int) -> None:
    """Refuse a page that the file does not have."""
    if not 1 <= page <= pages:
        has = "only page 1" if pages == 1 else f"pages 1 to {pages}"
        raise InputError(f"there is no page {page}: it has {has}")


def unread_pages(page: int, pages: int) -> tuple[str, ...]:
    """The warning that other pages were left unread, if there are any."""
    return (f"Only page {page} of {pages} was read; --page picks another.",) if pages > 1 else ()
