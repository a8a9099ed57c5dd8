"""Smooth lines, discs and text, drawn large and then reduced."""

from io import BytesIO
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from bot.pictures.colours import INK, PAPER, WHITE, Colour, legible_on
from bot.pictures.fonts import Typesetter

Pixels = NDArray[np.float64]  # rows of (x, y)
_OVERSAMPLING = 2
_DASH = 11


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, x: float, y: float, width: float, height: float) -> "Box":
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class Canvas:
    def __init__(self, width: int, height: int, typesetter: Typesetter) -> None:
        self.width, self.height = width, height
        self._typesetter = typesetter
        self._image = Image.new("RGB", (width * _OVERSAMPLING, height * _OVERSAMPLING), PAPER)
        self._draw = ImageDraw.Draw(self._image)

    def line(self, path: Pixels, colour: Colour, width: float) -> None:
        points = (path * _OVERSAMPLING).ravel().tolist()
        self._draw.line(points, colour, round(width * _OVERSAMPLING))

    def band(self, path: Pixels, colour: Colour, width: float) -> None:
        """A thick line with round corners. Pillow's own joints take ten times as long."""
        cells = path // (width / 3)
        corners = path[np.r_[True, np.diff(cells[:-1], axis=0).any(axis=1), True]]
        self.line(corners, colour, width)
        for x, y in corners.tolist():
            self.disc(x, y, width / 2 - 0.5, colour)

    def dashes(self, path: Pixels, colour: Colour, width: float) -> None:
        """Straight from the first point to the last."""
        count = 2 * round(float(np.hypot(*(path[-1] - path[0]))) / _DASH / 2) + 2
        for dash in np.linspace(path[0], path[-1], count).reshape(-1, 2, 2):
            self.line(dash, colour, width)

    def disc(self, x: float, y: float, radius: float, colour: Colour) -> None:
        self._draw.ellipse(_enlarged(Box.around(x, y, 2 * radius, 2 * radius)), colour)

    def marker(self, x: float, y: float, radius: float, colour: Colour, label: str) -> None:
        """A numbered disc; with no label, the bull's-eye of the destination."""
        self.disc(x, y, radius + 3, WHITE)
        self.disc(x, y, radius, colour)
        if label:
            size = round(radius * 1.25)
            self.text(x - self.measure(label, size) / 2, y, label, size, legible_on(colour))
        else:
            self.disc(x, y, radius * 0.62, WHITE)
            self.disc(x, y, radius * 0.36, colour)

    def plate(self, box: Box, text: str, size: int, colour: Colour) -> None:
        """Text on a rounded ground."""
        self._draw.rounded_rectangle(_enlarged(box), 8 * _OVERSAMPLING, colour, WHITE, 3)
        x, y = box.centre
        self.text(x - self.measure(text, size) / 2, y, text, size, legible_on(colour))

    def text(self, x: float, y: float, text: str, size: int, colour: Colour = INK) -> None:
        """From x rightwards, centred on y."""
        x, baseline = x * _OVERSAMPLING, (y + size * 0.36) * _OVERSAMPLING
        for run in self._typesetter.runs(text, size * _OVERSAMPLING):
            self._draw.text((x, baseline), run.text, colour, run.font, anchor="ls")
            x += run.font.getlength(run.text)

    def measure(self, text: str, size: int) -> float:
        runs = self._typesetter.runs(text, size * _OVERSAMPLING)
        return sum(run.font.getlength(run.text) for run in runs) / _OVERSAMPLING

    def shortened(self, text: str, size: int, width: float) -> str:
        shown, kept = text, min(len(text), 120)
        while kept and (measured := self.measure(shown, size)) > width:
            kept = min(kept - 1, int(kept * width / measured))
            shown = f"{text[:kept].rstrip()}…"
        return shown

    def png(self) -> bytes:
        file = BytesIO()
        # With a palette it is half the size, and written in half the time.
        image = self._image.reduce(_OVERSAMPLING).quantize(method=Image.Quantize.FASTOCTREE)
        image.save(file, "PNG", compress_level=1)
        return file.getvalue()


def _enlarged(box: Box) -> list[float]:
    return [edge * _OVERSAMPLING for edge in box]
