// Drawings as SVG and as Wavefront OBJ.
#include <ostream>

#include "geometry/boxes.hpp"
#include "geometry/validate.hpp"
#include "io/write/printable.hpp"
#include "plot/weld.hpp"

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
    const Vector3 level = cross(Vector3::UnitZ(), eye());
    const Vector3 right = level.isZero(0) ? Vector3::UnitX() : unit(level);
    view_ << right.transpose(), -cross(eye(), right).transpose(), 0, 0, 0;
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
          if (stroke.role == role) trace(stroke.points);
        }
        out_ << "\"/>\n";
      }
    }
    write_axes();
    if (drawing_.strokes.empty() && drawing_.dots.empty())
      out_ << R"(<text x=")" << size_ / 2 << R"(" y=")" << 14 * pixel_ << R"(" fill="#777">)"
           << (drawing_.complete ? "no curve or point in view" : "incomplete") << "</text>\n";
    if (!drawing_.title.empty())
      out_ << R"(<text x=")" << size_ / 2 << R"(" y=")" << static_cast<double>(size_) - 4 * pixel_ << "\">"
           << escaped(drawing_.title) << "</text>\n";
  }

 private:
  [[nodiscard]] Vector3 eye() const { return drawing_.flat ? Vector3::UnitZ() : drawing_.view.eye; }

  /// In a corner, for their directions alone.
  void write_axes() {
    const double length = 14 * pixel_;
    const Vector3 corner(1.9 * length, static_cast<double>(size_) - 2.4 * length, 0);
    out_ << R"(<g class="axes" fill="#777" stroke-width=")" << 0.7 * pixel_ << R"(" font-size=")" << 9 * pixel_
         << "\">";
    for (int i = 0; i < 3; ++i) {
      const Vector3 way = view_.col(i);
      if (way.norm() < 0.1) continue;
      const Vector3 label = corner + length * way + 5 * pixel_ * unit(way);
      out_ << R"(<path stroke="#777" d="M)" << std::lround(corner.x()) << ' ' << std::lround(corner.y()) << 'l'
           << std::lround(length * way.x()) << ' ' << std::lround(length * way.y()) << R"("/><text x=")"
           << std::lround(label.x()) << R"(" y=")" << std::lround(label.y() + 3 * pixel_) << "\">"
           << "xyz"[i] << "</text>";
    }
    out_ << "</g>\n";
  }

  static const char* colour(Role role) { return colours[static_cast<std::size_t>(role)]; }

  std::ostream& open(Role role, const char* what) {
    return out_ << R"(<path class=")" << role_names[static_cast<std::size_t>(role)] << ' ' << what << '"';
  }

  void write(const Mesh& mesh) {
    open(mesh.role, "surface") << R"( fill=")" << colour(mesh.role) << R"(" fill-opacity=".13)";
    if (!mesh.outlined)
      out_ << R"(" stroke=")" << colour(mesh.role) << R"(" stroke-opacity=".55" stroke-width=")" << 0.7 * pixel_;
    out_ << R"(" d=")";
    for (const Chain& contour : contours_of(mesh, eye())) trace(contour);
    out_ << "\"/>\n";
    open(mesh.role, "grid") << R"( fill="none" stroke=")" << colour(mesh.role) << R"(" stroke-width=")" << 0.6 * pixel_
                            << R"(" opacity=")" << (mesh.outlined ? 0.8 : 0.25) << R"(" d=")";
    for (const Chain& line : mesh.lines) trace(line);
    out_ << "\"/>\n";
  }

  /// A point is left out if the line past it stays within a sixth of a pixel of it.
  void trace(const Chain& chain) {
    Chain seen;
    for (const Vector3& x : chain) seen.emplace_back(scale_ * (view_ * x - center_));
    std::vector<std::array<long, 2>> places;
    for (std::size_t i = 0, kept = 0; i < seen.size(); ++i) {
      const auto near_chord = [&](const Vector3& x) {
        const Vector3 chord = seen[i + 1] - seen[kept];
        const double share = std::clamp((x - seen[kept]).dot(chord) / chord.squaredNorm(), 0.0, 1.0);
        return (x - seen[kept] - share * chord).norm() <= pixel_ / 6;
      };
      if (i > 0 && i + 1 < seen.size() && std::all_of(&seen[kept + 1], &seen[i + 1], near_chord)) continue;
      kept = i;
      const std::array place{std::lround(seen[i].x()) + size_ / 2, std::lround(seen[i].y()) + size_ * 12 / 25};
      if (places.empty() || place != places.back()) places.push_back(place);
    }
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
  const long size = 8 * pixels;
  const double pixel = 8;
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
  // The chains of one group share their vertices, so a mesh is connected and a loop is closed.
  const auto write = [&](const std::vector<Chain>& chains, char element) {
    Welder welder(box_of(chains));
    std::vector<std::vector<std::size_t>> elements;
    elements.reserve(chains.size());
    for (const Chain& chain : chains) elements.push_back(welder.numbers(chain));
    for (const Vector3& x : welder.points)
      out << "v " << text(x.x()) << ' ' << text(x.y()) << ' ' << text(x.z()) << '\n';
    for (std::vector<std::size_t>& corners : elements) {
      if (element == 'f' && corners.front() == corners.back()) corners.pop_back();
      if (corners.size() < (element == 'f' ? 3U : element == 'l' ? 2U : 1U)) continue;
      out << element;
      for (const std::size_t corner : corners) out << ' ' << count + corner + 1;
      out << '\n';
    }
    count += welder.points.size();
  };
  const auto chains_of = [](const std::vector<Stroke>& strokes) {
    std::vector<Chain> chains(strokes.size());
    std::ranges::transform(strokes, chains.begin(), &Stroke::points);
    return chains;
  };
  for (const Drawing& drawing : drawings) {
    std::string name = one_line(drawing.title.empty() ? "job" : drawing.title);
    // A backslash at the end would join the next line to this one.
    if (name.ends_with('\\')) name += '_';
    out << "o " << name << '\n';
    for (std::size_t i = 0; i < drawing.meshes.size(); ++i) {
      out << "g surface_" << i << '\n';
      write(drawing.meshes[i].polygons, 'f');
    }
    out << "g curves\n";
    write(chains_of(drawing.strokes), 'l');
    out << "g points\n";
    write(chains_of(drawing.dots), 'p');
  }
}

}  // namespace segre::plot
