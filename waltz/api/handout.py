"""Every page of a file in turn."""

from collections.abc import Sequence

from waltz.api.judging import page_results
from waltz.api.options import Options
from waltz.api.sources import is_piped, open_page
from waltz.errors import InputError
from waltz.files import Source
from waltz.result import Result

MOST_PAGES = 500
