#include "marching/trace/tracer.hpp"

#include "geometry/boxes.hpp"
#include "marching/bracket.hpp"
#include "marching/trace/step.hpp"
#include "numeric/numbers/rough_root.hpp"

namespace segre::detail {
namespace {

/// The share of the limit that a span may use at its samples. It may stray twice as far between them.
constexpr double fit_share = 0.4;
/// The cosine of the most that a span may turn.
constexpr double least_alignment = 0.88;

/// The most that a step shrinks by at once. It is a choice of speed only, as each step is tested.
constexpr double least_factor = 0.4;

/// What to multiply a step by, if its misfit was `load` times what is allowed. That grows as the step's sixth power.
double step_factor(double load) {
  // The rough root is up to 6% high, so the next load is between (0.93 / 1.06)⁶ = 0.46 and 0.93⁶ = 0.65.
  constexpr double safety = 0.93;
  // The last step's polynomials predict no farther than twice their length.
  constexpr double most_factor = 2;
  return std::isnan(load) ? least_factor : std::clamp(safety / rough_root<6>(load), least_factor, most_factor);
}

/// Whether the span up to a knot runs over an earlier knot, the same way.
bool retraces(const std::vector<Derivatives>& knots, std::size_t last) {
  const Derivatives& from = knots[last - 1];
  const Vector3 chord = knots[last].point - from.point;
  return std::ranges::any_of(std::span(knots).first(last - 1), [&](const Derivatives& old) {
    const Vector3 offset = old.point - from.point;
    return offset.norm() + (offset - chord).norm() <= 1.05 * chord.norm() &&
           old.first.dot(from.first) > least_alignment;
  });
}

/// If a track has gone astray, how many of its knots to keep. The first `steady` came before its steps grew short.
std::optional<std::size_t> knots_before_straying(const std::vector<Derivatives>& knots, std::size_t steady) {
  // Steps as short as the tolerance round off a corner. Where they go on and on, a valley has no direction.
  constexpr std::size_t most_short_steps = 128;
  if (knots.size() > steady + most_short_steps) return steady;
  // It may also lead into a loop that its start is not on, and then ends where it meets itself.
  constexpr std::size_t suspect = 2048;
  if (knots.size() % suspect != 0 || !retraces(knots, knots.size() - 1)) return std::nullopt;
  std::size_t count = 2;
  while (!retraces(knots, count)) ++count;
  return count;
}

class Tracer {
 public:
  Tracer(const Pair& pair, const Known& known, bool tangent) : pair_(pair), known_(known), tangent_(tangent) {}

  Track from(const FlatValley& valley) {
    flat_width_ = valley.width;
    return from(valley.floor, valley.along);
  }

  /// Only a valley needs a direction.
  Track from(const Site& site, const Vector3& along) {
    const double step = first_step(site);
    std::optional<Station> start = tangent_ ? along_valley(site, along, step) : across_both(site);
    Track track{{}, {{{site, Track::Stop::lost}, {site, Track::Stop::lost}}}, tangent_};
    if (!start) return track;
    record(*start, track);
    follow(*start, step, &*start, track);
    if (track.closed()) return track;
    track.reverse();
    start->knot.first = -start->knot.first;
    orientation_ = -1;
    // A contact that barely fades one way may be stepped over the other way.
    const Station faded{track.ends[0].site, track.knots.front()};
    // Likewise a sharp tip, at which it was lost.
    if (const Track::End& end = track.ends[0]; end.stop == Track::Stop::lost)
      tip_.add({end.site, Junction::lost_extent * pair_.limit});
    follow(*start, step, track.ends[0].stop == Track::Stop::faded ? &faded : nullptr, track);
    return track;
  }

  /// The closed loop that is its own mirror image, from the two sites at which it crosses the mirror.
  Track symmetric(const Site& first, const Site& last, const Mirror& mirror) const {
    const Station start = across_both(first);
    const Station end = across_both(last);
    Track track{{}, {{{first, Track::Stop::lost}, {first, Track::Stop::lost}}}};
    record(start, track);
    follow(start, first_step(first), &end, track);
    if (!track.closed()) return track;
    const std::size_t count = track.knots.size();
    track.knots.push_back(end.knot);
    for (std::size_t i = count; --i > 0;) track.knots.push_back(mirror.image(track.knots[i]));
    return track;
  }

 private:
  [[nodiscard]] double first_step(const Site& site) const {
    // In radians. It is only a first guess, well within least_alignment: the step is tested like any other.
    constexpr double first_turn = 0.1;
    return std::min(longest(site), first_turn / (site.curvature() + 1 / pair_.scale));
  }

  [[nodiscard]] double longest(const Site& site) const {
    return std::max(std::min({pair_.scale / 2, site.on[0].grain, site.on[1].grain}), pair_.scale / 1024);
  }

  /// The floor of the valley that a site is in.
  [[nodiscard]] std::optional<Site> floor(const Site& site, const Vector3& along, double max_distance) const {
    if (!flat_width_) return pair_.valley(site, along, max_distance);
    double width = *flat_width_;
    std::optional<Site> found = between_flanks(pair_, site, along, width);
    if (!found || (found->x - site.x).norm() > max_distance + width / 8) return std::nullopt;
    flat_width_ = width;
    return found;
  }

  void record(const Station& station, Track& track) const {
    if (!track.knots.empty() && track.depth < pair_.limit)
      track.depth = -pair_.site(span_between(track.knots.back(), station.knot).at(0.5), station.site).outside();
    track.depth = std::max(track.depth, -station.site.outside());
    track.knots.push_back(station.knot);
    if (tangent_) track.slopes.push_back(station.site.slope().dot(station.knot.first));
  }

  /// The curvature is the vector in the span of the normals that keeps both distances 0.
  [[nodiscard]] Station across_both(const Site& site) const {
    const auto& [p, q] = site.on;
    const Vector3 along = cross(p.normal, q.normal);
    const Vector3 tangent = orientation_ * unit(along);
    const Vector3 curvature = -(tangent.dot(p.bend * tangent) * cross(q.normal, along) +
                                tangent.dot(q.bend * tangent) * cross(along, p.normal));
    return {site, {site.x, tangent, curvature / along.squaredNorm()}};
  }

  /// A valley's bend needs third derivatives, so it comes from a point to either side.
  [[nodiscard]] std::optional<Station> along_valley(const Site& site, const Vector3& heading, double step) const {
    // A bent valley leaves its tangent by h² / 2 radius, and is best found from between its flanks.
    const double h = std::min(step, flat_width_ ? sqrt(*flat_width_ * pair_.scale) : infinity) / 8;
    const Vector3 along = toward(heading, site.normal());
    const Vector3 aside = cross(site.normal(), along);
    std::array<double, 2> offsets{};
    for (const std::size_t k : {0, 1}) {
      const std::optional<Site> beside =
          floor(pair_.site(site.x + (k == 0 ? -h : h) * along, site), along, h + pair_.zone(site));
      if (!beside) return std::nullopt;
      offsets[k] = aside.dot(beside->x - site.x);
    }
    const Vector3 tangent = unit(along + (offsets[1] - offsets[0]) / (2 * h) * aside);
    // A bend that is tighter than the tolerance is noise, and would make even the shortest span bulge.
    const double bend = std::clamp((offsets[0] + offsets[1]) / (h * h), -1 / pair_.limit, 1 / pair_.limit);
    return Station{site, {site.x, tangent, bend * cross(site.normal(), tangent) + site.normal_curvature(tangent)}};
  }

  /// By the last step's polynomials, whose error is of the sixth order and mostly needs one correction. Without them,
  /// or farther than twice their length, by the osculating circle.
  [[nodiscard]] Site predicted(const Station& from, double step) const {
    if (last_ && step <= 2 * last_->length) {
      const double share = 1 + step / last_->length;
      return pair_.site(last_->point(share), {last_->parameters(0, share), last_->parameters(1, share)});
    }
    const Derivatives& at = from.knot;
    const double shrink = 1 - square(step) * at.second.squaredNorm() / 6;
    return pair_.site(at.point + step * (shrink * at.first + step / 2 * at.second), from.site);
  }

  /// How far a step passes over a border between its ends. Each round takes the vertex of a narrower parabola.
  [[nodiscard]] double overhang(const Step& step, const Site& start) const {
    double most = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      const std::size_t i = k / 2;
      const int axis = static_cast<int>(k % 2);
      std::optional<double> share = step.turn_beyond(i, axis, start.on[i].room[axis]);
      if (!share) continue;
      const auto outside = [&](double s) { return pair_.sheets[i]->gap(step.point(s), step.parameters(i, s)).second; };
      for (const double h : {1.0 / 8, 1.0 / 128}) {
        const std::array values{outside(*share - h), outside(*share), outside(*share + h)};
        const double bend = 2 * values[1] - values[0] - values[2];
        if (bend > 0) share = std::clamp(*share + h * (values[2] - values[0]) / (2 * bend), 0.0, 1.0);
      }
      most = std::max(most, outside(*share));
    }
    return most;
  }

  /// The greatest distance of a step from the surfaces, as a share of the limit.
  [[nodiscard]] double misfit(const Step& step, const Site& start) const {
    double worst = fit_share * overhang(step, start);
    for (const double share : {0.35, 0.65}) {
      const Vector3 x = step.point(share);
      for (const std::size_t i : {0, 1}) {
        const auto [distance, outside] = pair_.sheets[i]->gap(x, step.parameters(i, share));
        worst = std::max({worst, abs(distance), outside * fit_share});
      }
    }
    return worst / pair_.limit;
  }

  /// The correction must be short beside the distance to the next branch, which is about 2 sin θ over the gap's bend.
  [[nodiscard]] std::optional<Site> corrected(const Station& from, double step) const {
    if (tangent_)
      return floor(predicted(from, step), unit(from.knot.first + step * from.knot.second), step / 4 + pair_.limit);
    return pair_.crossing(predicted(from, step),
                          pair_.limit + std::min(step / 4, from.site.sine() / (2 * from.site.bend().norm())));
  }

  [[nodiscard]] bool beyond(const Site& site) const { return site.outside() > pair_.limit / 4; }
  [[nodiscard]] bool faded(const Site& site) const { return tangent_ && abs(site.gap()) > pair_.limit; }

  /// Shortens a step to a border, or to where a contact fades, by false position.
  [[nodiscard]] std::optional<Site> landed(const Station& from, double step, Site site) const {
    constexpr int most_steps = 40;
    const bool to_border = beyond(site);
    const auto excess = [&](const Site& at) { return to_border ? at.outside() : abs(at.gap()) - 0.98 * pair_.limit; };
    Bracket bracket({0, std::clamp(excess(from.site), -pair_.scale, 0.0)}, {step, excess(site)});
    double t = step;
    for (int k = 0; abs(excess(site)) > pair_.limit / 64 && (site.x - from.site.x).norm() > pair_.limit / 2; ++k) {
      const double least = k % 4 == 0 && k > 0 ? 0.25 : k < 3 ? 0.01 : 0;
      t = std::lerp(bracket.low.first, bracket.high.first, std::clamp(bracket.share(), least, 1.0));
      const std::optional<Site> next = corrected(from, t);
      if (!next || k == most_steps) return std::nullopt;
      site = *next;
      bracket.narrow({t, excess(site)}, excess(site) < 0);
    }
    const bool other = to_border ? faded(site) : beyond(site);
    return other && t < step ? landed(from, t, site) : site;
  }
  /// The misfit of the span to `to`, over what it may be. A span that holds cannot have jumped to another branch.
  [[nodiscard]] double strain(const Station& from, const Station& to, const Step& step) const {
    const Vector3 chord = to.knot.point - from.knot.point;
    // At a crease the curve has a corner, which a span this short can round off.
    if (chord.norm() <= 2 * pair_.limit) return chord.dot(from.knot.first + to.knot.first) > 0 ? fit_share : infinity;
    const double sines = to.site.sine() / from.site.sine();
    const bool steady = tangent_ || (sines > 0.4 && sines < 2.5);
    if (!steady || !(from.knot.first.dot(to.knot.first) > least_alignment) ||
        !(chord.dot(to.knot.first) > least_alignment * chord.norm()))
      return infinity;
    const double misfit = this->misfit(step, from.site);
    // A valley lies half its gap from each surface.
    return tangent_ ? std::max(misfit - std::max(abs(from.site.gap()), abs(to.site.gap())) / (2 * pair_.limit), 0.0) /
                          (fit_share / 2)
                    : misfit / fit_share;
  }

  [[nodiscard]] static bool ahead(const Station& from, const Station& start, double max_distance) {
    const Vector3 chord = start.knot.point - from.knot.point;
    return chord.norm() <= max_distance && chord.dot(from.knot.first) > least_alignment * chord.norm() &&
           from.knot.first.dot(start.knot.first) > 0;
  }

  /// Takes one step, or shortens `step`. True if the station has moved on; `stop` is set if it goes no farther.
  bool advance(Station& here, double& step, std::optional<Track::Stop>& stop) const {
    std::optional<Site> site = corrected(here, step);
    const bool leaves = site && (beyond(*site) || faded(*site));
    if (leaves) site = landed(here, step, *site);
    const Track::Stop reason = site && site->outside() > -pair_.limit / 16 ? Track::Stop::border : Track::Stop::faded;
    if (leaves && site && (site->x - here.site.x).norm() <= pair_.limit / 2) {
      stop = reason;
      return false;
    }
    const std::optional<Station> next = !site ? std::nullopt
                                        : tangent_
                                            ? along_valley(*site, here.knot.first + step * here.knot.second, step)
                                            : across_both(*site);
    // The knots of a valley are too noisy to extrapolate, and so are those before a step that fails.
    last_.reset();
    const double load = next ? strain(here, *next, last_.emplace(here, *next)) : infinity;
    if (tangent_ || !(load <= 1) || last_.value().length <= 16 * pair_.limit) last_.reset();
    const double growth = step_factor(load);
    if (!(load <= 1)) {
      step = (leaves && site ? std::min(step, (site->x - here.site.x).norm()) : step) *
             (growth < 1 ? growth : least_factor);
      return false;
    }
    here = *next;
    step = std::min({step * growth, longest(here.site), 0.4 / here.knot.second.norm()});
    step = std::max(step, pair_.limit);
    if (leaves) stop = reason;
    return true;
  }

  [[nodiscard]] double clear_step(const Station& from, double step) const {
    step = known_.clear_step(from.site.x, from.knot.first, step);
    return tip_.junctions.empty() ? step : tip_.clear_step(from.site.x, from.knot.first, step);
  }

  [[nodiscard]] bool nears_tip(const Station& at) const {
    return !tip_.junctions.empty() && (tip_.junctions[0].site.x - at.site.x).dot(at.knot.first) > 0 &&
           tip_.junction_at(pair_, at.site);
  }

  /// The track closes if it comes to `home`.
  void follow(const Station& start, double step, const Station* home, Track& track) const {
    constexpr std::size_t usual_knots = 64;
    track.knots.reserve(usual_knots);
    Station here = start;
    last_.reset();
    std::optional<Track::Stop> stop;
    std::size_t steady = track.knots.size();
    while (!stop) {
      if (!tangent_ || step > 16 * pair_.limit) steady = track.knots.size();
      const std::optional<std::size_t> kept = knots_before_straying(track.knots, steady);
      if (kept) {
        track.knots.resize(*kept);
        track.slopes.resize(tangent_ ? *kept : 0);
        here.site = pair_.locate(track.knots.back().point);
      }
      if (kept || !pair_.budget.spend() || step < pair_.limit / 8) {
        stop = Track::Stop::lost;
        break;
      }
      step = std::min(step, std::max(clear_step(here, step), pair_.limit));
      if (home != nullptr && track.knots.size() > 2 && ahead(here, *home, 1.2 * step)) {
        if (strain(here, *home, Step(here, *home)) <= 1) stop = Track::Stop::closed;
        step = std::min(step, (home->site.x - here.site.x).norm() / 2);
      } else if (advance(here, step, stop)) {
        record(here, track);
        // Junctions are sought only in the box. At one outside it, a curve could turn and come back along another.
        const bool touches =
            distance(pair_.box, here.site.x) > 0 && pair_.tangent(here.site) && !pair_.tangent(start.site);
        if (touches || distance(pair_.wide, here.site.x) > 0) stop = Track::Stop::border;
        if (!stop && (known_.covers(pair_, here.site) || nears_tip(here))) stop = Track::Stop::known;
      }
    }
    track.ends[1] = {here.site, *stop};
  }

  const Pair& pair_;
  const Known& known_;
  /// Has the point at which the first direction was lost, if it was.
  Known tip_;
  bool tangent_;
  double orientation_ = 1;
  /// Along a contact of high order, half its width where it was last measured.
  mutable std::optional<double> flat_width_;
  /// The step that led to the present station.
  mutable std::optional<Step> last_;
};

}  // namespace

Track trace(const Pair& pair, const Known& known, const Site& start, bool tangent) {
  return Tracer(pair, known, tangent).from(start, tangent ? Valley(start).along : Vector3::Zero());
}

Track trace(const Pair& pair, const Known& known, const FlatValley& start) {
  return Tracer(pair, known, true).from(start);
}

Track trace(const Pair& pair, const Known& known, const Site& first, const Site& last, const Mirror& mirror) {
  return Tracer(pair, known, false).symmetric(first, last, mirror);
}

}  // namespace segre::detail
