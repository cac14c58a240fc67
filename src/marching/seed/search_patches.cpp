// Two cells that are apart have no curve. Two whose cones of normals are apart have no loop, and one branch at most,
// which Newton's method finds (Sederberg and Meyers).
#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"

namespace segre::detail {
namespace {

/// A cell with its own axes, the first of which is its mean normal. It keeps its halves, as it meets many other cells.
class Piece {
 public:
  explicit Piece(Cell whole) : cell(std::move(whole)) {
    points_.reserve(cell.net.entries.size());
    for (const Vector4& point : cell.net.entries) points_.push_back(projected(point));
    const std::size_t columns = cell.net.columns;
    const Vector3 rising = points_.back() - points_.front();
    const Vector3 falling = points_[columns - 1] - points_[points_.size() - columns];
    const Vector3 up = cross(rising, falling);
    normal = up.norm() > 0 ? unit(up) : Vector3::UnitZ();
    // Along the longer pair of sides.
    const Vector3 along = toward(rising + std::copysign(1.0, rising.dot(falling)) * falling, normal);
    axes_ = {normal, cross(normal, along), along};
  }

  /// Along one of its own axes.
  [[nodiscard]] bool apart_from(const Piece& other, std::size_t axis, double margin) {
    if (!extents_[axis]) extents_[axis] = extent_of(*this, axis);
    const Interval extent = extent_of(other, axis);
    return extent.first - extents_[axis]->second > margin || extents_[axis]->first - extent.second > margin;
  }

  /// The half-angle of its cone of normals.
  double spread() { return spread_ ? *spread_ : spread_.emplace(measure_spread()); }

  std::array<Piece, 2>& halves() {
    if (!halves_) {
      std::array<Cell, 2> parts = cell.halves(cell.length(0) + 16 * sag(0) > cell.length(1) + 16 * sag(1) ? 0 : 1);
      halves_ =
          std::make_unique<std::array<Piece, 2>>(std::array{Piece(std::move(parts[0])), Piece(std::move(parts[1]))});
    }
    return *halves_;
  }
  void forget_halves() { halves_.reset(); }

  Cell cell;
  Vector3 normal;
  /// Whether it lies in a shared region, once that has been asked.
  std::optional<bool> shared;
  /// The parameters on the other patch round which it was last examined, and whether that resolved it.
  std::optional<Vector2> examined;
  bool resolved = false;

 private:
  [[nodiscard]] Interval extent_of(const Piece& piece, std::size_t axis) const {
    Interval range(infinity, -infinity);
    for (const Vector3& point : piece.points_) {
      const double height = axes_[axis].dot(point - points_[0]);
      range = {std::min(range.first, height), std::max(range.second, height)};
    }
    return range;
  }

  /// Over the corners of the faces of the control net.
  [[nodiscard]] double measure_spread() const {
    const std::size_t columns = cell.net.columns;
    const double negligible =
        square(1e-9 * square(cell.radius()) + coordinate_rounding * max_norm(points_[0]) * cell.radius());
    double least = 1;  // The cosine, squared and with its sign.
    for (std::size_t k = 0; k + columns < points_.size(); ++k) {
      if ((k + 1) % columns == 0) continue;
      for (const Vector3& down :
           {Vector3(points_[k + columns] - points_[k]), Vector3(points_[k + columns + 1] - points_[k + 1])}) {
        for (const Vector3& right :
             {Vector3(points_[k + 1] - points_[k]), Vector3(points_[k + columns + 1] - points_[k + columns])}) {
          const Vector3 up = cross(down, right);
          if (up.squaredNorm() > negligible)
            least = std::min(least, up.dot(normal) * abs(up.dot(normal)) / up.squaredNorm());
        }
      }
    }
    return std::acos(std::copysign(sqrt(abs(least)), least));
  }

  /// How far the middle row of control points is from its chord.
  [[nodiscard]] double sag(int axis) const {
    const std::size_t columns = cell.net.columns;
    const std::size_t count = axis == 0 ? cell.net.rows : columns;
    const auto at = [&](std::size_t k) {
      return points_[axis == 0 ? k * columns + columns / 2 : cell.net.rows / 2 * columns + k];
    };
    const Vector3 chord = (at(count - 1) - at(0)).normalized();
    double worst = 0;
    for (std::size_t k = 1; k + 1 < count; ++k) worst = std::max(worst, across(at(k) - at(0), chord).squaredNorm());
    return sqrt(worst);
  }

  std::vector<Vector3> points_;
  std::array<Vector3, 3> axes_;
  std::array<std::optional<Interval>, 3> extents_;
  std::optional<double> spread_;
  std::unique_ptr<std::array<Piece, 2>> halves_;
};

class PatchSearch {
 public:
  explicit PatchSearch(Marcher& marcher)
      : marcher_(marcher), pair_(marcher.pair), patches_{pair_.sheets[0]->patch.get(), pair_.sheets[1]->patch.get()} {}

  void run() { descend({&patches_[0]->root(), &patches_[1]->root()}); }

 private:
  [[nodiscard]] bool far(const Box& a, const Box& b) const {
    return apart(a, b, pair_.limit) || apart(a, pair_.box, pair_.limit) || apart(b, pair_.box, pair_.limit);
  }

  void descend(const std::array<const Patch::Node*, 2>& nodes) {
    if (marcher_.done() || far(nodes[0]->box, nodes[1]->box)) return;
    if (nodes[0]->leaf && nodes[1]->leaf) {
      std::array pieces{Piece(patches_[0]->cells[nodes[0]->children[0]]),
                        Piece(patches_[1]->cells[nodes[1]->children[0]])};
      return visit({pieces.data(), &pieces[1]}, 0);
    }
    const std::size_t i =
        nodes[1]->leaf || (!nodes[0]->leaf && diagonal(nodes[0]->box) > diagonal(nodes[1]->box)) ? 0 : 1;
    for (const std::size_t child : nodes[i]->children) {
      std::array next = nodes;
      next[i] = &patches_[i]->nodes[child];
      descend(next);
    }
  }

  /// That takes in all of the other patch's sheet near the piece, so it holds for the neighbours of `other` too.
  bool resolve(Piece& piece, const Cell& other, const Guess& guess) {
    const auto is_next = [&](int axis) {
      return abs(piece.examined.value()[axis] - middle(other.range[axis])) <= 4 * half_width(other.range[axis]);
    };
    if (piece.examined && is_next(0) && is_next(1)) return piece.resolved;
    piece.examined = middle(other.range);
    return piece.resolved = marcher_.resolve(piece.cell.center(), piece.cell.radius(), guess);
  }

  void visit(const std::array<Piece*, 2>& pieces, int depth) {
    // The cones must be this much narrower than the angle between them for Newton's method to be sure.
    constexpr double narrow = 0.5;
    // Halves are dropped at every so many levels, which bounds the memory.
    constexpr int kept_levels = 12;
    Piece& a = *pieces[0];
    Piece& b = *pieces[1];
    if (marcher_.done() || far(a.cell.box, b.cell.box) || !pair_.budget.spend()) return;
    for (const std::size_t axis : {0, 1, 2}) {
      if (a.apart_from(b, axis, pair_.limit) || b.apart_from(a, axis, pair_.limit)) return;
    }
    for (const std::size_t i : {0, 1}) {
      std::optional<bool>& shared = pieces[i]->shared;
      if (!shared) shared = marcher_.shares(pieces[i]->cell, i);
      if (*shared) return;
    }
    const std::array radii{a.cell.radius(), b.cell.radius()};
    const std::size_t larger = radii[0] > radii[1] ? 0 : 1;
    const Cell& smaller = pieces[1 - larger]->cell;
    const Guess guess{middle(a.cell.range), middle(b.cell.range)};
    const double angle = std::asin(std::min(cross(a.normal, b.normal).norm(), 1.0));
    const bool inside = contains(pair_.wide, smaller.box);
    const bool steep = angle * smaller.radius() > 4 * pair_.limit;
    if (inside && steep && a.spread() + b.spread() < narrow * angle)
      return marcher_.add_seed(smaller.center(), guess, 3 * smaller.radius());
    const bool alike = radii[larger] < 2 * smaller.radius() || radii[larger] <= pair_.limit;
    if (inside && alike && resolve(*pieces[1 - larger], pieces[larger]->cell, guess)) return;
    const bool by_spread = inside && steep && pieces[1 - larger]->spread() > 2 * pieces[larger]->spread() &&
                           angle > 2 * pieces[larger]->spread() / narrow;
    const std::size_t i = by_spread ? 1 - larger : larger;
    for (Piece& half : pieces[i]->halves()) {
      std::array next = pieces;
      next[i] = &half;
      visit(next, depth + 1);
    }
    if (depth % kept_levels == kept_levels - 1) pieces[i]->forget_halves();
  }

  Marcher& marcher_;
  const Pair& pair_;
  std::array<const Patch*, 2> patches_;
};

}  // namespace

void search_patches(Marcher& marcher) { PatchSearch(marcher).run(); }

}  // namespace segre::detail
