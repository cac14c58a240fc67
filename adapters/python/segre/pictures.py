"""Pictures: as SVG, which a notebook shows, and on the axes of matplotlib."""
import importlib
from typing import Any, Optional

import numpy as np

from . import _core
from ._values import Array, Vector, array

_COLOURS = "#2b6cb0", "#c98a12"


class Drawable:
    """A value that has a picture."""

    def _drawing(self, eye: Optional[Array], hides: bool) -> _core.Drawing:
        raise NotImplementedError

    def to_svg(self, view: Optional[Vector] = None) -> str:
        """The text of a picture. `view` is the direction to the eye."""
        return self._drawing(None if view is None else array(view, (3,), "view"), True).svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def plot(self, axes: Any = None) -> Any:
        """Draws on matplotlib's 3D axes, new ones unless they are given, and returns them."""
        if axes is None:
            axes = importlib.import_module("matplotlib.pyplot").figure().add_subplot(projection="3d")
        if getattr(axes, "name", None) != "3d":
            raise ValueError('axes: must be made with projection="3d"')
        meshes, curves, points = self._drawing(None, False).parts()
        collection = importlib.import_module("mpl_toolkits.mplot3d.art3d").Poly3DCollection
        for polygons, colour in zip(meshes, _COLOURS):
            if polygons:
                had_data = axes.has_data()
                axes.add_collection3d(collection(polygons, facecolor=colour, linewidth=0, alpha=0.15))
                axes.auto_scale_xyz(*np.concatenate(polygons).T, had_data)
        for curve in curves:
            axes.plot(*curve.T, color="#c22026")
        for point in points:
            axes.plot(*point.T, "o", color="#222222")
        axes.set_box_aspect([high - low for low, high in (axes.get_xlim(), axes.get_ylim(), axes.get_zlim())])
        return axes
