"""Smooth lines, discs and text. Pillow smooths only text, so aggdraw draws the shapes."""

from collections.abc import Iterable, Sequence
from io import BytesIO
from itertools import pairwise
from typing import NamedTuple

import aggdraw
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from bot.maps.colours import GREY, INK, PAPER, SILVER, WHITE, Colour, legible_on
from bot.maps.fonts import Run, Typesetter

Pixels = NDArray[np.float64]  # rows of (x, y)
_SHARP_RADIANS = 0.5
_DASH = 11
_GUTTER = 4
_PIN_RADIUS, _PIN_HEIGHT = 17, 36  # the height is from its tip to the middle of its head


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
    """Plates lie above every other shape, and text above them, whenever each was drawn."""

    def __init__(self, width: int, height: int, typesetter: Typesetter) -> None:
        self.width, self.height = width, height
        self._size, self._typesetter = (width, height), typesetter
        self._shapes = aggdraw.Draw("RGB", (width, height), PAPER)
        self._plates: list[tuple[Box, Colour]] = []
        self._texts: list[tuple[tuple[float, float], Run, Colour, int]] = []

    def line(self, path: Pixels, colour: Colour, width: float) -> None:
        self.lines([path], colour, width)

    def lines(self, paths: Iterable[Pixels], colour: Colour, width: float) -> None:
        pen = aggdraw.Pen(colour, width)
        for path in paths:
            self._shapes.line(path.ravel().tolist(), pen)

    def band(self, path: Pixels, colour: Colour, width: float) -> None:
        """A thick line with round ends. The pen would draw a spike at each sharp corner."""
        cells = path // (width / 4)
        path = path[np.r_[True, np.diff(cells[:-1], axis=0).any(axis=1), True]]
        steps = np.diff(path @ (1, 1j))
        turns = abs(np.angle(steps[1:] * steps[:-1].conj()))
        corners = np.flatnonzero(np.r_[True, turns > _SHARP_RADIANS, True]).tolist()
        self.lines((path[start : end + 1] for start, end in pairwise(corners)), colour, width)
        for x, y in path[corners].tolist():
            self.disc(x, y, width / 2, colour)

    def dashes(self, path: Pixels, colour: Colour, width: float) -> None:
        ends = evenly_spaced(path, _DASH)
        self.lines(ends[: len(ends) // 2 * 2].reshape(-1, 2, 2), colour, width)

    def dots(self, path: Pixels, colour: Colour, radius: float) -> None:
        centres = evenly_spaced(path, 3 * radius)
        self.discs(centres, radius + 2, WHITE)
        self.discs(centres, radius, colour)

    def area(self, outline: Pixels, colour: Colour) -> None:
        self._shapes.polygon(outline.ravel().tolist(), aggdraw.Brush(colour))

    def tint(self, colours: NDArray[np.uint8]) -> None:
        """Lays a small grid of RGBA over everything so far, stretched to the canvas's size."""
        layer = Image.fromarray(colours).resize(self._size, Image.Resampling.NEAREST)
        ground = Image.frombytes("RGB", self._size, self._shapes.tobytes())
        ground.paste(layer, mask=layer)
        self._shapes.frombytes(ground.tobytes())

    def disc(self, x: float, y: float, radius: float, colour: Colour) -> None:
        self._shapes.ellipse(Box.around(x, y, 2 * radius, 2 * radius), aggdraw.Brush(colour))

    def discs(self, centres: Pixels, radius: float, colour: Colour) -> None:
        brush = aggdraw.Brush(colour)
        for box in np.hstack([centres - radius, centres + radius]).tolist():
            self._shapes.ellipse(box, brush)

    def ring(self, x: float, y: float, radius: float, colour: Colour) -> None:
        """The usual sign of a stop."""
        self.disc(x, y, radius + 2, WHITE)
        self.disc(x, y, radius, colour)
        self.disc(x, y, radius * 0.58, WHITE)

    def pin(self, x: float, y: float, colour: Colour) -> Box:
        """With its tip at the point. Returns the room that it takes."""
        head = y - _PIN_HEIGHT
        for edge, shade in ((2.5, WHITE), (0, colour)):
            half = 0.88 * (_PIN_RADIUS + edge)
            self.area(np.array([(x - half, head + 8), (x + half, head + 8), (x, y + edge)]), shade)
            self.disc(x, head, _PIN_RADIUS + edge, shade)
        self.disc(x, head, _PIN_RADIUS * 0.4, WHITE)
        return Box(x - _PIN_RADIUS - 3, head - _PIN_RADIUS - 3, x + _PIN_RADIUS + 3, y)

    def plate(self, box: Box, text: str, size: int, colour: Colour) -> None:
        """Text on a rounded ground."""
        self._plates.append((box, colour))
        x, y = box.centre
        self.text(x - self.measure(text, size) / 2, y, text, size, legible_on(colour))

    def text(
        self, x: float, y: float, text: str, size: int, colour: Colour = INK, *, halo: int = 0
    ) -> None:
        """From x rightwards, centred on y, with a white `halo` of so many pixels."""
        for run in self._typesetter.runs(text, size):
            self._texts.append(((x, round(y + size * 0.36)), run, colour, halo))
            x += run.width

    def measure(self, text: str, size: int) -> float:
        return sum(run.width for run in self._typesetter.runs(text, size))

    def shortened(self, text: str, size: int, width: float) -> str:
        shown, kept = text, min(len(text), 120)
        while kept and (measured := self.measure(shown, size)) > width:
            kept = min(kept - 1, int(kept * width / measured))
            shown = f"{text[:kept].rstrip()}…"
        return shown

    def image(self) -> Image.Image:
        for box, ground in self._plates:
            edge = aggdraw.Pen(SILVER if ground == WHITE else WHITE, 1.5)
            self._shapes.rounded_rectangle(box, 8, edge, aggdraw.Brush(ground))
        image = Image.frombytes("RGB", self._size, self._shapes.tobytes())
        draw = ImageDraw.Draw(image)
        for start, run, colour, halo in self._texts:
            draw.text(
                start, run.text, colour, run.font, anchor="ls", stroke_width=halo, stroke_fill=WHITE
            )
        return image


def png(main: Canvas, below: Sequence[Canvas] = ()) -> bytes:
    """With a row of smaller canvases under the main one."""
    image = main.image()
    if below:
        top, left = main.height + _GUTTER, 0
        whole, image = image, Image.new("RGB", (main.width, top + below[0].height), GREY)
        image.paste(whole)
        for panel in below:
            image.paste(panel.image(), (left, top))
            left += panel.width + _GUTTER
    # With a palette it is half the size, and quicker to write. A sample is enough to choose it.
    sample = image.resize((image.width // 3, image.height // 3), Image.Resampling.NEAREST)
    palette = sample.quantize(method=Image.Quantize.FASTOCTREE)
    file = BytesIO()
    image.quantize(palette=palette, dither=Image.Dither.NONE).save(file, "PNG", compress_level=1)
    return file.getvalue()


def panel_width(width: int, count: int) -> int:
    return (width - _GUTTER * (count - 1)) // count


def evenly_spaced(path: Pixels, step: float = 6) -> Pixels:
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(path, axis=0).T))]
    steps = np.linspace(0, along[-1], int(along[-1] / step) + 2)
    return np.column_stack([np.interp(steps, along, path[:, axis]) for axis in (0, 1)])
