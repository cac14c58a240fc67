// Marching, in order: the borders that lie on the other surface, the search for start points and contacts, the tracing.
#pragma once

#include "marching/contact/along.hpp"
#include "marching/trace/tracer.hpp"

namespace segre::detail {

class Marcher {
 public:
  /// How much surface the two have in common. `whole` means that they part only at their borders.
  enum class Sharing { none, part, whole };

  explicit Marcher(const Pair& pair, Sharing sharing = Sharing::none);

  /// Adds a curve that is part of the answer, and that others may run into.
  void add_contact(const Curve& curve) { known_.contacts.emplace_back(curve); }

  /// For surfaces that algebra has shown to share no region.
  void rule_out_sharing() { parted_ = true; }

  /// Adds the borders of patches where they lie on the other surface, and start points where they cross it.
  void add_borders();

  [[nodiscard]] const std::vector<Vector3>& on_borders() const { return on_borders_; }

  /// Whether a border leaves the other surface after lying on it. Curves then run into it, and must be traced.
  [[nodiscard]] bool border_fades() const {
    return std::ranges::any_of(known_.junctions, [](const Junction& at) { return at.kind == PointKind::end; });
  }

  /// Adds a point near the intersection, from which to trace if it turns out to be on a new curve.
  void add_seed(const Vector3& x, const Guess& guess, double max_distance) {
    seeds_.push_back({x, guess, max_distance});
  }

  /// For a cell in which the surfaces may touch, or meet in a loop. True if nothing in it is left to find.
  bool resolve(const Vector3& center, double radius, const Guess& guess);

  [[nodiscard]] bool is_small(double radius) const { return radius <= small_share * pair.scale; }
  [[nodiscard]] bool is_narrow(double width) const { return width <= narrow_share * pair.scale; }

  /// Whether a narrow cell, with these lengths along its two axes, runs along a curve of contact that has been found.
  [[nodiscard]] bool along_contact(const Cell& cell, const std::array<double, 2>& lengths) const;

  /// For a cell round a site, all over which the surfaces are in contact: whether that contact has been found.
  [[nodiscard]] bool in_known_contact(const Site& site, double radius) const;

  /// Adds the contact of high order that a site is in. False if there is none.
  bool add_flat_touch(const Site& site);

  /// Whether searching on is of no use.
  [[nodiscard]] bool done() const {
    return sharing_ == Sharing::whole || discovered != Sharing::none || pair.budget.exhausted();
  }

  /// Whether all of a cell of a sheet is in a shared region.
  [[nodiscard]] bool shares(const Cell& cell, std::size_t sheet) const;

  /// Whether a curve that algebra has found is one of the borders.
  [[nodiscard]] bool repeats(const Curve& curve) const;

  /// Traces from the seeds.
  void trace_seeds();

  /// Traces the loop that crosses a plane of symmetry of both surfaces at two sites.
  void trace_symmetric(const std::array<Site, 2>& sites, const Mirror& mirror);
  /// Traces a loop that keeps to one side of such a plane, and adds its image too.
  void trace_mirrored(const Site& site, const Mirror& mirror);

  /// Adds the curves and the points to what `out` has.
  void finish(Intersection& out);

  const Pair& pair;
  /// Set when the search finds a shared area that it was not told of. It stops, and must start again.
  Sharing discovered = Sharing::none;

 private:
  /// A cell is small when the surfaces turn by less than this over it, and it is less than that share of the scale.
  static constexpr double small_angle = 0.05;
  static constexpr double small_share = 1.0 / 32;
  /// Within this share of the scale of a curve of contact, no other is sought.
  static constexpr double narrow_share = 1.0 / 256;

  struct Seed {
    Vector3 x;
    Guess guess;
    double max_distance;
  };

  /// A part of a border that lies on the other surface.
  struct Overlap {
    Curve arc;
    std::array<bool, 2> fades;
    double length;
  };

  void walk_border(const Curve& border, std::size_t other, std::vector<Overlap>& overlaps);
  void seed_between(const Curve& border, const Meetings& meetings);
  void add_resting_fold(const Site& site, std::size_t sheet);
  void add_fresh_parts(const Overlap& overlap);
  void add_border_arc(const Curve& arc, const std::array<bool, 2>& fades);
  [[nodiscard]] bool at_tip(const Vector3& center, double radius) const;
  void walk_knot_lines(std::vector<Overlap>& overlaps);
  Sharing sharing_beside(const Curve& border);
  Sharing sharing_at(const Site& site);
  [[nodiscard]] bool coincident() const { return sharing_ != Sharing::none; }
  [[nodiscard]] bool beside_contact(const Site& site, double radius) const;
  bool resolve_valley(const Site& center, double radius, double unknown);
  void add_touch(const Site& site);
  /// As a curve, a point or the tip of another curve.
  void add_valley(Track track, const Site& site, double width);
  void seed_other_flank(const Site& site);
  [[nodiscard]] std::optional<Site> off_fold(const Site& site) const;
  /// Such a curve is a point of the border, which the walk along that finds.
  [[nodiscard]] bool grazes_border(const Track& track) const;
  [[nodiscard]] bool is_traced(const Track& track) const;
  void keep(Track track);
  /// Lists a point of both surfaces, unless their contact leads from it to a part of the answer.
  void add_if_isolated(const Vector3& x, const Intersection& found);

  Known known_;
  std::vector<Seed> seeds_;
  /// Where a border meets the other surface.
  std::vector<Vector3> on_borders_;
  /// Points of both surfaces from which no curve could be followed. Each is a contact, unless it is on another.
  std::vector<Vector3> untraced_;
  std::vector<Track> tracks_;
  std::vector<Path> traced_;
  /// The places, among the known contacts, of those that are tracks too.
  std::vector<std::size_t> unwelded_;
  /// Valleys that are in contact only where an ordinary curve turns round.
  std::vector<Junction> tips_;
  Sharing sharing_;
  /// Whether the surfaces are known to share nothing. A torus is irreducible, so that holds once it is seen to part
  /// from an algebraic surface.
  bool parted_ = false;
  bool lost_ = false;
};

// Each subdivides the surfaces, and hands the marcher its seeds and the cells in doubt.

/// Sheet `carrier` is cut into cells, and the other is within `error` of an equation.
void search_against_equation(Marcher& marcher, std::size_t carrier, const Sheet& equation, double error);
void search_patches(Marcher& marcher);

/// Bézier cells that cover the part of a plane, a quadric or a torus that is in a box.
std::vector<Cell> cells_of(const Sheet& sheet, const Box& box);

}  // namespace segre::detail
