// A surface's equation on a Bézier cell of the other is a polynomial in Bernstein form. If its coefficients have one
// sign there is no curve; if their differences along an axis have, there is no loop, and every curve crosses an edge.
#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"

namespace segre::detail {
namespace {

/// Not positive if the range holds 0.
double least_size(const Interval& range) { return std::max(range.first, -range.second); }

class EquationSearch {
 public:
  EquationSearch(Marcher& marcher, std::size_t carrier, const Sheet& equation, double error)
      : marcher_(marcher),
        pair_(marcher.pair),
        carrier_(carrier),
        equation_(equation),
        bounded_(pair_.sheets[1 - carrier]->patch.get()),
        limit_(pair_.limit + error),
        patch_(pair_.sheets[carrier]->patch.get()) {}

  void run() {
    if (patch_ != nullptr) return descend(patch_->root());
    for (const Cell& cell : cells_of(*pair_.sheets[carrier_], pair_.box)) start(cell);
  }

 private:
  /// A cell that is more than this many times as long as wide is slender.
  static constexpr double most_aspect = 16;

  /// A distance changes no faster than the point moves.
  [[nodiscard]] bool far(const Box& box) const {
    if (apart(box, pair_.box, pair_.limit)) return true;
    return !equation_.quadric &&
           abs(equation_.probe((box.low + box.high) / 2, {0, 0}).distance) > diagonal(box) / 2 + limit_;
  }

  void descend(const Patch::Node& node) {
    if (node.leaf) return start(patch_->cells[node.children[0]]);
    if (far(node.box)) return;
    for (const std::size_t child : node.children) descend(patch_->nodes[child]);
  }

  void start(const Cell& cell) {
    if (marcher_.done() || far(cell.box)) return;
    Net<double> value = equation_.compose(cell.net);
    if (!clear(cell, value)) visit(cell, value);
  }

  [[nodiscard]] double margin(const Cell& cell) const {
    return limit_ * equation_.steepness(cell.net, cell.box).second;
  }

  /// Whether the surfaces are in contact all over a cell.
  [[nodiscard]] bool in_contact(const Cell& cell, const Net<double>& value) const {
    return farthest(bounds(value)) <= Pair::widest_gap * pair_.limit * equation_.steepness(cell.net, cell.box).first;
  }

  [[nodiscard]] bool clear(const Cell& cell, const Net<double>& value) const {
    const double least = least_size(bounds(value));
    return apart(cell.box, pair_.box, pair_.limit) || (least > 0 && least > margin(cell));
  }

  [[nodiscard]] Guess guess(const Vector2& uv) const {
    Guess result{Vector2(0, 0), Vector2(0, 0)};
    if (patch_ != nullptr) result[carrier_] = uv;
    if (bounded_ != nullptr) result[1 - carrier_].reset();
    return result;
  }

  /// The last edges are the first of the next cells, which are searched too unless the box cuts them off.
  /// Returns true, as that settles the cell.
  bool seed(const Cell& cell, const Net<double>& value) {
    for (int side = 0; side < (contains(pair_.box, cell.box) ? 2 : 4); ++side) {
      const int axis = side % 2;
      const bool last = side >= 2;
      for (const double share : roots_of(value.edge<Bernstein>(axis, last), 0)) {
        Vector2 uv;
        uv[axis] = std::lerp(cell.range[axis].first, cell.range[axis].second, share);
        uv[1 - axis] = last ? cell.range[1 - axis].second : cell.range[1 - axis].first;
        marcher_.add_seed(projected(value_and_slope(cell.net.edge<Polygon<Vector4>>(axis, last), share).first),
                          guess(uv), cell.radius());
      }
    }
    return true;
  }

  [[nodiscard]] bool beyond_borders(const Cell& cell) const {
    if (bounded_ == nullptr) return false;
    const std::optional<Probe> probe = pair_.sheets[1 - carrier_]->locate(cell.center(), cell.radius() + limit_);
    return !probe || probe->outside > cell.radius() + limit_;
  }

  /// True if nothing in the cell is left to find. `slopes` bound the equation's derivatives.
  bool settle(const Cell& cell, const Net<double>& value, const std::array<Interval, 2>& slopes,
              const std::array<double, 2>& lengths) {
    // A long contact rises slowly along a slender cell, so only the rise over a few widths counts.
    const auto rise = [&](int axis) {
      const double whole = least_size(slopes[axis]);
      return lengths[axis] > most_aspect * lengths[1 - axis] ? whole * most_aspect * lengths[1 - axis] / lengths[axis]
                                                             : whole;
    };
    const double least_slope = std::max(rise(0), rise(1));
    // A curve in a slender cell may leave one contact and run into another, so it needs start points in between.
    const bool small = marcher_.is_small(cell.radius());
    const bool slender = std::max(lengths[0], lengths[1]) > 2 * most_aspect * std::min(lengths[0], lengths[1]);
    if (least_slope > margin(cell) && (small || !slender)) return seed(cell, value);
    if (marcher_.along_contact(cell, lengths) || beyond_borders(cell)) return true;
    const Guess at = guess(middle(cell.range));
    const std::optional<Site> contact =
        small && in_contact(cell, value) ? std::optional(pair_.site(cell.point(0.5, 0.5), at)) : std::nullopt;
    if (contact && marcher_.in_known_contact(*contact, cell.radius())) return true;
    // Whatever its estimates make of the cell, a change of sign on an edge is a start point.
    if (marcher_.resolve(cell.center(), cell.radius(), at)) return seed(cell, value);
    // The floor of a valley may rise slowly, but the gradient turns across it. So a steady gradient, however slight,
    // means a plain crossing.
    if (small && 2 * least_slope > std::max(farthest(slopes[0]), farthest(slopes[1]))) return seed(cell, value);
    if (!contact) return false;
    if (marcher_.add_flat_touch(*contact) && marcher_.in_known_contact(*contact, cell.radius())) return true;
    // There is no crossing here, and a contact this wide need not be found at any cost.
    return marcher_.is_narrow(cell.radius()) && 2 * least_size(bounds(value)) > margin(cell);
  }

  void visit(const Cell& cell, Net<double>& value) {
    if (marcher_.done() || !pair_.budget.spend() || marcher_.shares(cell, carrier_)) return;
    const std::array slopes{slope_bounds(value, 0), slope_bounds(value, 1)};
    const bool inside = contains(pair_.wide, cell.box);
    const std::array lengths{cell.length(0), cell.length(1)};
    if (inside && settle(cell, value, slopes, lengths)) return;
    // A cell that is thinner than the limit is a curve, and no contact along a curve is shorter than this.
    if (std::min(lengths[0], lengths[1]) <= pair_.limit && square(cell.radius()) <= pair_.limit * pair_.scale)
      return marcher_.add_seed(cell.center(), guess(middle(cell.range)), 4 * pair_.limit);
    // Across the way in which the equation bends most. A slender cell is made thinner only while that can settle it, as
    // it can where the equation bends mainly across it. So one cell covers much of a curve that follows a parameter
    // line, however close the next curve runs.
    int axis = half_width(slopes[0]) > half_width(slopes[1]) ? 0 : 1;
    const bool may_thin = inside && least_size(slopes[axis]) <= margin(cell) &&
                          half_width(slopes[axis]) > 2 * half_width(slopes[1 - axis]) &&
                          most_aspect * farthest(slopes[axis]) > margin(cell);
    if (!may_thin && (inside ? most_aspect : 1) * lengths[axis] < lengths[1 - axis]) axis = 1 - axis;
    const std::array<Cell, 2> halves = cell.halves(axis);
    Net<double> first = value.halve(axis);
    if (!clear(halves[0], first)) visit(halves[0], first);
    if (!clear(halves[1], value)) visit(halves[1], value);
  }

  Marcher& marcher_;
  const Pair& pair_;
  std::size_t carrier_;
  const Sheet& equation_;
  /// The patch that the equation stands for, if any.
  const Patch* bounded_;
  double limit_;
  const Patch* patch_;
};

}  // namespace

void search_against_equation(Marcher& marcher, std::size_t carrier, const Sheet& equation, double error) {
  EquationSearch(marcher, carrier, equation, error).run();
}

}  // namespace segre::detail
