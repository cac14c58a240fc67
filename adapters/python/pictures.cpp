#include <sstream>

#include "bindings.hpp"
#include "geometry/validate.hpp"
#include "plot/drawing.hpp"

namespace segre::python {
namespace {

plot::View view_from(const std::optional<Vector3>& eye, bool hides) {
  plot::View view{.fine = hides, .hides = hides};
  if (!eye) return view;
  view.eye = detail::checked_direction(*eye, "view");
  return view;
}

}  // namespace

void bind_pictures(py::module_& module) {
  py::class_<plot::Drawing>(module, "Drawing")
      .def("svg",
           [](const plot::Drawing& drawing) {
             return without_gil([&] {
               std::ostringstream text;
               plot::write_svg({drawing}, text);
               return text.str();
             });
           })
      .def("parts", [](const plot::Drawing& drawing) {
        const auto from_stroke = [](const plot::Stroke& stroke) { return rows_of(stroke.points); };
        const auto from_mesh = [](const plot::Mesh& mesh) { return listed(mesh.polygons, rows_of<Vector3>); };
        return py::make_tuple(listed(drawing.meshes, from_mesh), listed(drawing.strokes, from_stroke),
                              listed(drawing.dots, from_stroke));
      });
  module.def("draw",
             [](const std::vector<Surface>& surfaces, const std::vector<Curve>& curves,
                const std::vector<Vector3>& points, const Corners& box, const std::optional<Vector3>& eye, bool hides) {
               Intersection answer;
               for (const Curve& curve : curves) answer.curves.push_back(curve);
               for (const Vector3& point : points) answer.points.push_back({point});
               if (box) detail::check_box(box_of(box).value());
               return without_gil([&] { return plot::draw(surfaces, answer, box_of(box), view_from(eye, hides)); });
             });
  module.def("draw_solid", [](const py::tuple& parts, double area, const std::optional<Vector3>& eye, bool hides) {
    Solid given = to_solid(parts);
    given.area = area;
    return without_gil([&] { return plot::draw(given, view_from(eye, hides)); });
  });
}

}  // namespace segre::python
