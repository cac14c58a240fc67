// Outlines as CSV, as DXF and as SVG at true scale.
#include <ostream>

#include "geometry/boxes.hpp"
#include "geometry/validate.hpp"
#include "plot/flat.hpp"

namespace segre::plot {

using namespace detail;

void write_csv(const Outlines& outlines, std::ostream& out) {
  out << (outlines.flat ? "curve,piece,x,y\n" : "curve,piece,x,y,z\n");
  for (std::size_t i = 0; i < outlines.parts.size(); ++i) {
    for (const Vector3& x : outlines.parts[i].points) {
      out << outlines.parts[i].curve << ',' << i << ',' << text(x.x()) << ',' << text(x.y());
      out << (outlines.flat ? "" : "," + text(x.z())) << '\n';
    }
  }
}

void write_dxf(const Outlines& outlines, std::optional<LengthUnit> unit, std::ostream& out) {
  const auto write = [&](const Chain& points, const char* layer) {
    const bool closed =
        points.size() > 2 && (points.front() - points.back()).norm() <= 1e-9 * (points[1] - points[0]).norm();
    // The flags are 1 for a closed polyline, 8 for one in space, and 32 for a vertex of that.
    out << "0\nPOLYLINE\n8\n"
        << layer << "\n66\n1\n10\n0\n20\n0\n30\n0\n70\n"
        << (closed ? 1 : 0) + (outlines.flat ? 0 : 8) << '\n';
    for (const Vector3& x : std::span(points).first(points.size() - (closed ? 1 : 0))) {
      out << "0\nVERTEX\n8\n"
          << layer << "\n10\n"
          << text(x.x()) << "\n20\n"
          << text(x.y()) << "\n30\n"
          << text(x.z()) << "\n70\n"
          << (outlines.flat ? 0 : 32) << '\n';
    }
    out << "0\nSEQEND\n8\n" << layer << '\n';
  };
  out << "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n";
  constexpr std::array unit_codes{4, 5, 6, 1};
  if (unit) out << "9\n$INSUNITS\n70\n" << unit_codes.at(static_cast<std::size_t>(*unit)) << '\n';
  out << "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  for (const Outlines::Part& part : outlines.parts) write(part.points, "CURVES");
  for (const Chain& seam : outlines.seams) write(seam, "SEAM");
  out << "0\nENDSEC\n0\nEOF\n";
}

void write_template(const Outlines& outlines, LengthUnit unit, std::ostream& out) {
  // All in millimetres. The bar shows whether the printer has kept the scale.
  constexpr std::array millimetres{1.0, 10.0, 1000.0, 25.4};
  constexpr double margin = 10;
  constexpr double bar = 50;
  const double scale = millimetres.at(static_cast<std::size_t>(unit));
  Box box = outlines.parts.empty() ? Box() : empty_box();
  for (const Outlines::Part& part : outlines.parts) {
    for (const Vector3& x : part.points) include(box, scale * x);
  }
  for (const Chain& seam : outlines.seams)
    box = hull(box, {scale * seam[0].cwiseMin(seam[1]), scale * seam[0].cwiseMax(seam[1])});
  const double width = std::max(box.high.x() - box.low.x(), bar) + 2 * margin;
  const double height = box.high.y() - box.low.y() + 3 * margin;
  const auto write = [&](const Chain& points, const char* style) {
    out << "<polyline " << style << R"( points=")";
    for (const Vector3& x : points)
      out << margin + scale * x.x() - box.low.x() << ',' << margin + box.high.y() - scale * x.y() << ' ';
    out << "\"/>\n";
  };
  out.precision(9);
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << width << R"(mm" height=")" << height
      << R"(mm" viewBox="0 0 )" << width << ' ' << height << R"(" fill="none" stroke="black" stroke-width=".25">)"
      << '\n';
  for (const Outlines::Part& part : outlines.parts) write(part.points, R"(class="curve")");
  for (const Chain& seam : outlines.seams) write(seam, R"(class="seam" stroke="gray" stroke-dasharray="2 1")");
  out << R"(<path class="scale" d="M)" << margin << ' ' << height - margin << "v2h" << bar << "v-2\"/>\n"
      << R"(<text x=")" << margin + bar / 2 << R"(" y=")" << height - margin
      << R"(" font-family="sans-serif" font-size="3" text-anchor="middle" fill="black" stroke="none">)" << bar
      << " mm</text>\n</svg>\n";
}

}  // namespace segre::plot
