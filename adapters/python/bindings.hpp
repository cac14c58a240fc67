// What the parts of the compiled module share.
#pragma once

#include <pybind11/eigen.h>
#include <pybind11/stl.h>

#include "gil.hpp"
#include "segre/segre.hpp"
#include "support/stop.hpp"

namespace segre::python {

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Corners = std::optional<std::array<Vector3, 2>>;
using Progress = std::optional<py::function>;

inline std::optional<Box> box_of(const Corners& corners) {
  return corners ? std::optional(Box{(*corners)[0], (*corners)[1]}) : std::nullopt;
}

inline Batch batch_of(unsigned threads, const Progress& progress) {
  if (!progress) return {threads};
  return {threads, [&progress](std::size_t done, std::size_t total) {
            with_gil([&] { call(*progress, py::make_tuple(done, total)); });
          }};
}

template <class Point>
Array rows_of(const std::vector<Point>& points) {
  return Array({std::ssize(points), py::ssize_t{Point::SizeAtCompileTime}},
               points.empty() ? nullptr : points[0].data());
}

template <class Items, class Convert>
py::list listed(const Items& items, Convert convert) {
  py::list list;
  for (const auto& item : items) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    list.append(convert(item));
  }
  return list;
}

/// From what Solid._parts() gives.
Solid to_solid(const py::tuple& parts);

void bind_algebra(py::module_& module);
void bind_files(py::module_& module);
void bind_pictures(py::module_& module);
void bind_solid(py::module_& module);

}  // namespace segre::python
