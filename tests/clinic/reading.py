"""A helper that extracts the visible text of a page."""

import html
import re


def words(page):
    """What a person reads on a page or in a response."""
    text = page if isinstance(page, str) else page.text
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", text.partition("<body")[2])).split())
