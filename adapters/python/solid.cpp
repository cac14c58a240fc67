#include <sstream>

#include "bindings.hpp"
#include "io/write/write_job.hpp"

namespace segre::python {
namespace {

py::tuple from_solid(const Solid& found) {
  const auto from_face = [](const Solid::Face& face) {
    std::string surface;
    io::JsonWriter json(surface);
    json.object([&] { io::write_surface(json, face.surface); });
    const py::list loops = listed(face.loops, [](const std::vector<Solid::Coedge>& loop) {
      return listed(loop, [](const Solid::Coedge& coedge) { return std::pair(coedge.edge, coedge.forward); });
    });
    return py::make_tuple(surface, face.sources, face.reversed, loops, face.area, face.moved);
  };
  return py::make_tuple(
      rows_of(found.vertices),
      listed(found.edges,
             [](const Solid::Edge& edge) { return py::make_tuple(edge.curve, edge.vertices, edge.faces); }),
      listed(found.faces, from_face),
      listed(found.shells,
             [](const Solid::Shell& shell) { return py::make_tuple(shell.faces, shell.volume, shell.body); }),
      listed(found.faults,
             [](const Solid::Fault& fault) { return py::make_tuple(fault.cause, fault.surfaces, fault.arcs); }),
      found.closed, found.area, found.volume, found.tolerance, found.vertex_tolerance);
}

template <class T>
T item(const py::handle& fields, int index) {
  return py::reinterpret_borrow<py::sequence>(fields)[index].cast<T>();
}

}  // namespace

Solid to_solid(const py::tuple& parts) {
  Solid out{.vertices = item<std::vector<Vector3>>(parts, 0),
            .closed = item<bool>(parts, 4),
            .tolerance = item<double>(parts, 5),
            .vertex_tolerance = item<double>(parts, 6)};
  for (const py::handle& edge : item<py::list>(parts, 1))
    out.edges.push_back({item<Curve>(edge, 0), item<decltype(Solid::Edge::vertices)>(edge, 1),
                         item<decltype(Solid::Edge::faces)>(edge, 2)});
  for (const py::handle& given : item<py::list>(parts, 2)) {
    Solid::Face& face = out.faces.emplace_back(Solid::Face{item<Surface>(given, 0), {}, item<bool>(given, 1)});
    for (const auto& loop : item<std::vector<std::vector<std::pair<std::size_t, bool>>>>(given, 2)) {
      face.loops.emplace_back();
      for (const auto& [edge, forward] : loop) face.loops.back().push_back({edge, forward});
    }
  }
  for (const py::handle& shell : item<py::list>(parts, 3))
    out.shells.push_back(
        {item<std::vector<std::size_t>>(shell, 0), item<double>(shell, 1), item<std::optional<std::size_t>>(shell, 2)});
  return out;
}

void bind_solid(py::module_& module) {
  module.def("solid", [](const std::vector<std::pair<const Surface*, Array>>& faces,
                         const decltype(SampledScene::adjacent)& adjacent, std::optional<double> tolerance,
                         unsigned threads, const Progress& progress) {
    SampledScene scene{{}, adjacent, tolerance};
    for (const auto& [surface, rows] : faces) {
      const auto* points = reinterpret_cast<const Vector3*>(rows.data());
      scene.faces.push_back({*surface, {points, points + rows.size() / 3}});
    }
    return from_solid(without_gil([&] { return solid(scene, batch_of(threads, progress)); }));
  });
  module.def("mesh", [](const py::tuple& parts, double area, std::optional<double> deflection) {
    Solid given = to_solid(parts);
    given.area = area;
    return without_gil([&] { return triangulate(given, deflection); });
  });
  py::class_<TriangleMesh>(module, "Mesh")
      .def("parts",
           [](const TriangleMesh& mesh) { return py::make_tuple(rows_of(mesh.vertices), mesh.triangles, mesh.faces); })
      .def("text", [](const TriangleMesh& mesh, bool stl) {
        return without_gil([&] {
          std::ostringstream text;
          stl ? write_stl(mesh, text) : write_obj(mesh, text);
          return text.str();
        });
      });
  module.def("step", [](const py::tuple& parts, const std::string& name, int unit) {
    const Solid given = to_solid(parts);
    return without_gil([&] {
      std::ostringstream text;
      write_step(given, text, {name, static_cast<LengthUnit>(unit)});
      return text.str();
    });
  });
}

}  // namespace segre::python
