"""Looking at a 3D view as a person would: by its pixels."""

import io

import numpy as np
from PIL import Image


def pixels(view):
    return np.asarray(Image.open(io.BytesIO(view.locator("canvas").screenshot())).convert("RGB")).astype(int)


def differing(first, second):
    """The share of pixels that differ clearly."""
    return (np.abs(first - second).max(axis=-1) > 25).mean()


def drawn(view):
    """The share of the view that is not background."""
    picture = pixels(view)
    return differing(picture, picture[:, 3:4])
