// Drawings as SVG and as Wavefront OBJ.
#include <ostream>

#include "geometry/boxes.hpp"
#include "geometry/validate.hpp"
#include "io/write/printable.hpp"
#include "plot/drawing.hpp"

namespace segre::plot {

using namespace detail;

namespace {

constexpr std::array<const char*, 4> role_names{"first", "second", "answer", "hidden"};
constexpr std::array<const char*, 4> colours{"#2b6cb0", "#c98a12", "#c22026", "#c22026"};

/// Control characters would end a line of OBJ, and XML has no way to write them.
std::string one_line(const std::string& text) {
  return io::replace_controls(text, [](char32_t /*control*/) { return " "; });
}

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : one_line(text))
    result += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string(1, c);
  return result;
}

/// One drawing in a square. Coordinates are whole units, which keeps a file small.
class Panel {
 public:
  Panel(const Drawing& drawing, long size, double pixel, std::ostream& out)
      : drawing_(drawing), size_(size), pixel_(pixel), out_(out) {
    const Vector3 right = drawing.flat ? Vector3::UnitX() : unit(cross(Vector3::UnitZ(), eye()));
    view_ << right.transpose(), -cross(drawing.flat ? Vector3::UnitZ() : eye(), right).transpose(), 0, 0, 0;
    Box box = empty_box();
    const auto take = [&](const Chain& chain) {
      for (const Vector3& x : chain) include(box, view_ * x);
    };
    for (const Mesh& mesh : drawing.meshes) {
      if (!drawing.bare) std::ranges::for_each(mesh.polygons, take);
    }
    for (const auto* strokes : {&drawing.strokes, &drawing.dots}) {
      for (const Stroke& stroke : *strokes) take(stroke.points);
    }
    center_ = (box.low + box.high) / 2;
    const double extent = (box.high - box.low).maxCoeff();
    scale_ = extent > 0 ? 0.84 * static_cast<double>(size) / extent : 1;
  }

  void write() {
    if (!drawing_.bare) std::ranges::for_each(drawing_.meshes, [&](const Mesh& mesh) { write(mesh); });
    for (const Role role : {Role::first, Role::second, Role::hidden, Role::answer}) {
      for (const auto* strokes : {&drawing_.strokes, &drawing_.dots}) {
        if (std::ranges::count(*strokes, role, &Stroke::role) == 0) continue;
        const double width = strokes == &drawing_.dots                ? (drawing_.bare ? 4 : 8)
                             : role == Role::answer && !drawing_.bare ? 2.4
                                                                      : 1.5;
        open(role, strokes == &drawing_.dots ? "points" : "curves")
            << R"( fill="none" stroke=")" << (strokes == &drawing_.dots && role >= Role::answer ? "#222" : colour(role))
            << R"(" stroke-width=")" << width * pixel_ << (role == Role::hidden ? R"(" opacity=".3" d=")" : R"(" d=")");
        for (const Stroke& stroke : *strokes) {
          if (stroke.role == role) trace(stroke.points, false);
        }
        out_ << "\"/>\n";
      }
    }
    if (!drawing_.title.empty())
      out_ << R"(<text x=")" << size_ / 2 << R"(" y=")" << static_cast<double>(size_) - 4 * pixel_ << "\">"
           << escaped(drawing_.title) << "</text>\n";
  }

 private:
  static const char* colour(Role role) { return colours[static_cast<std::size_t>(role)]; }

  std::ostream& open(Role role, const char* what) {
    return out_ << R"(<path class=")" << role_names[static_cast<std::size_t>(role)] << ' ' << what << '"';
  }

  void write(const Mesh& mesh) {
    open(mesh.role, "surface") << R"( fill=")" << colour(mesh.role) << R"(" opacity=".13" d=")";
    for (const Chain& polygon : mesh.polygons) trace(polygon, true);
    out_ << "\"/>\n";
    open(mesh.role, "grid") << R"( fill="none" stroke=")" << colour(mesh.role) << R"(" stroke-width=")" << 0.6 * pixel_
                            << R"(" opacity=".35" d=")";
    for (const Chain& line : mesh.lines) trace(line, false);
    out_ << "\"/>\n";
  }

  /// Polygons all turn one way, so that those that overlap fill alike.
  void trace(const Chain& chain, bool closed) {
    std::vector<std::array<long, 2>> places;
    long area = 0;
    for (const Vector3& x : chain) {
      const Vector3 y = scale_ * (view_ * x - center_);
      const std::array place{std::lround(y.x()) + size_ / 2, std::lround(y.y()) + size_ * 12 / 25};
      if (places.empty() || place != places.back()) places.push_back(place);
    }
    for (std::size_t i = 0; i < places.size(); ++i)
      area += places[i][0] * places[(i + 1) % places.size()][1] - places[i][1] * places[(i + 1) % places.size()][0];
    if (closed && area == 0) return;
    if (closed && area < 0) std::ranges::reverse(places);
    out_ << 'M' << places[0][0] << ' ' << places[0][1] << (places.size() == 1 ? "h0" : "l");
    for (std::size_t k = 2; k < 2 * places.size(); ++k) {
      const long step = places[k / 2][k % 2] - places[k / 2 - 1][k % 2];
      out_ << (step < 0 || k == 2 ? "" : " ") << step;
    }
  }

  const Drawing& drawing_;
  long size_;
  double pixel_;
  std::ostream& out_;
  Eigen::Matrix3d view_;
  Vector3 center_;
  double scale_;
};

}  // namespace

void write_svg(const std::vector<Drawing>& drawings, std::ostream& out) {
  const auto count = static_cast<long>(drawings.size());
  const long columns = std::min(count, count > 9 ? 4L : count == 4 ? 2L : 3L);
  const long rows = (count + columns - 1) / columns;
  const long pixels = count == 1 ? 560 : 260;
  const long size = (count == 1 ? 8 : 3) * pixels;
  const double pixel = count == 1 ? 8 : 3;
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << columns * pixels << R"(" height=")" << rows * pixels
      << R"(" viewBox="0 0 )" << columns * size << ' ' << rows * size
      << R"(" stroke-linecap="round" stroke-linejoin="round" font-family="sans-serif" text-anchor="middle" font-size=")"
      << (count == 1 ? 14 : 10) * pixel << "\">\n"
      << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
  for (long i = 0; i < count; ++i) {
    out << R"(<g transform="translate()" << i % columns * size << ' ' << i / columns * size << ")\">\n";
    Panel(drawings[i], size, pixel, out).write();
    out << "</g>\n";
  }
  out << "</svg>\n";
}

void write_obj(const std::vector<Drawing>& drawings, std::ostream& out) {
  std::size_t count = 0;
  const auto write = [&](const Chain& chain, char element) {
    for (const Vector3& x : chain) out << "v " << text(x.x()) << ' ' << text(x.y()) << ' ' << text(x.z()) << '\n';
    out << element;
    for (std::size_t k = 0; k < chain.size(); ++k) out << ' ' << ++count;
    out << '\n';
  };
  for (const Drawing& drawing : drawings) {
    std::string name = one_line(drawing.title.empty() ? "job" : drawing.title);
    // A backslash at the end would join the next line to this one.
    if (name.ends_with('\\')) name += '_';
    out << "o " << name << '\n';
    for (std::size_t i = 0; i < drawing.meshes.size(); ++i) {
      out << "g surface_" << i << '\n';
      for (const Chain& polygon : drawing.meshes[i].polygons) write(polygon, 'f');
    }
    out << "g curves\n";
    for (const Stroke& stroke : drawing.strokes) write(stroke.points, 'l');
    out << "g points\n";
    for (const Stroke& dot : drawing.dots) write(dot.points, 'p');
  }
}

}  // namespace segre::plot
