#include "quadrics/exact/split.hpp"

namespace segre::detail {
namespace {

using Axis = Tuple<Point4<Surd>, 2>;

bool on_line(const Axis& line, const Point4<Surd>& point) { return all_zero(join(line[0], line[1], point)); }

class Splitter {
 public:
  Splitter(const Matrix<Surd>& other, Decomposition& out) : other_(other), out_(out) {}

  /// Cuts a plane. Returns whether the section has a real curve.
  bool cut(const Tuple<Point4<Surd>, 3>& plane, Field<Surd> field, int multiplicity) {
    Conic<Surd> section = diagonalise(other_, plane);
    const auto& [first, second, last] = static_cast<const std::array<Point4<Surd>, 3>&>(section.basis);
    const bool real = section.indefinite();
    switch (section.rank()) {
      case 0:
        out_.plane = tidy<Surd>(join(first, second, last));
        return true;
      case 1:
        add_line({{second, last}}, 2 * multiplicity);
        return true;
      case 2:
        vertices_.push_back({last, real ? PointKind::crossing : PointKind::isolated});
        if (!real) return false;
        for (const Point4<Surd>& point : section.zeros(0, 1, field)) add_line({{last, point}}, multiplicity);
        return true;
      default:
        if (real) out_.conics.push_back({std::move(section), other_, std::move(field), multiplicity});
        return real;
    }
  }

  void cut_double_plane(const Tuple<Point4<Surd>, 3>& plane) {
    cut(plane, {}, 2);
    out_.points = std::move(vertices_);
  }

  bool cut_pair(const Diagonal<Surd, 4>& member) {
    const Axis axis{{member.basis[2], member.basis[3]}};
    const Diagonal<Surd, 2, 4> ends = diagonalise(other_, axis);
    const bool common = ends.rank() == 0;
    if (common) axis_ = axis;
    bool real = false;
    if (member.indefinite()) {
      Field<Surd> extended;
      for (const Point4<Surd>& point : member.zeros(0, 1, extended))
        real = cut({{axis[0], axis[1], point}}, extended, 1) || real;
    } else if (common) {
      on_axis_ = 2;
    }
    if (common) {
      out_.lines.push_back({axis, on_axis_});
      if (vertices_.size() == 2 && proportional(vertices_[0].position, vertices_[1].position)) vertices_.pop_back();
    } else {
      Field<Surd> field;
      add_zeros(ends, field, out_);
      for (ExactPoint& point : out_.points) point.kind = real ? PointKind::crossing : PointKind::isolated;
      std::erase_if(vertices_, [&](const ExactPoint& vertex) { return on_line(axis, vertex.position); });
    }
    out_.points.insert(out_.points.end(), vertices_.begin(), vertices_.end());
    return common;
  }

 private:
  void add_line(const Axis& line, int multiplicity) {
    if (axis_ && on_line(*axis_, line[0]) && on_line(*axis_, line[1])) {
      on_axis_ += multiplicity;
    } else {
      out_.lines.push_back({line, multiplicity});
    }
  }

  const Matrix<Surd>& other_;
  Decomposition& out_;
  std::vector<ExactPoint> vertices_;  // Of the sections that are pairs of lines.
  std::optional<Axis> axis_;          // If it lies on the other quadric.
  int on_axis_ = 0;                   // Its multiplicity so far.
};

}  // namespace

std::size_t add_zeros(const Diagonal<Surd, 2, 4>& form, Field<Surd>& field, Decomposition& out) {
  if (form.rank() == 1) {
    out.points.push_back({form.basis[1]});
    return 1;
  }
  if (!form.indefinite()) return 0;
  for (const Point4<Surd>& point : form.zeros(0, 1, field)) out.points.push_back({point});
  return 2;
}

bool split(const Diagonal<Surd, 4>& member, const Matrix<Surd>& other, Decomposition& out) {
  Splitter splitter(other, out);
  bool common_axis = false;
  if (member.rank() == 1) {
    splitter.cut_double_plane({{member.basis[1], member.basis[2], member.basis[3]}});
  } else {
    common_axis = splitter.cut_pair(member);
  }
  if (const auto& plane = out.plane) {
    const auto inside = [&](const Point4<Surd>& point) { return is_zero(dot(*plane, point)); };
    std::erase_if(out.lines, [&](const ExactLine& line) { return inside(line.points[0]) && inside(line.points[1]); });
    if (out.lines.empty()) out.points.clear();
  }
  return common_axis;
}

}  // namespace segre::detail
