"""How many reasons and how much advice fit on the first page of a report.

Heights are estimates in lines of body text, made for a wide font so that they err on the safe
side. They follow diagnosis_report.css, and a test prints crowded reports to check them.
"""

import math
from collections.abc import Iterable, Sequence
from unicodedata import east_asian_width

LINE_WIDTH = 92  # half-width characters
FREE_LINES = 37.5  # an A4 page, less the title, the headings and the closing lines
PARTICULAR_WIDTH = 25
SMALL = 0.86  # the size of details


def text_lines(text: str, width: float = LINE_WIDTH) -> int:
    """Estimate how many lines a text fills, if a line holds `width` half-width characters."""
    return sum(
        math.ceil(sum(2 if east_asian_width(c) in "WFA" else 1 for c in line) / width)
        for line in text.splitlines()
    )


def free_lines(particulars: Sequence[str], boxes: Iterable[str], banners: int) -> float:
    """Return the lines that are left under the particulars and the boxed texts."""
    heights = [max(1, text_lines(value, PARTICULAR_WIDTH)) for value in particulars]
    rows = sum(max(heights[n : n + 2]) + 0.2 for n in range(0, len(heights), 2))
    boxed = sum(text_lines(text, LINE_WIDTH - 4) + 0.8 for text in boxes if text)
    return FREE_LINES - rows - boxed - 3 * banners


def share_room(
    room: float, reasons: Sequence[tuple[str, str]], advice: Sequence[str]
) -> tuple[int, int]:
    """Return how many reasons, each with its findings, and how much advice to show.

    They are taken in turn while they fit. The first of each is always shown.
    """
    heights = (
        [text_lines(f"III  {text}") + SMALL * text_lines(found) + 0.7 for text, found in reasons],
        [text_lines(text, LINE_WIDTH - 3) + 0.2 for text in advice],
    )
    shown = [0, 0]
    for position in range(max(map(len, heights))):
        for kind, listed in enumerate(heights):
            is_next = shown[kind] == position < len(listed)
            if is_next and (position == 0 or listed[position] <= room):
                room -= listed[position]
                shown[kind] += 1
    return shown[0], shown[1]
