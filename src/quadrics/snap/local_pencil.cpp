#include "quadrics/snap/local_pencil.hpp"

#include "numeric/numbers/jet.hpp"
#include "quadrics/construct/focus.hpp"

namespace segre::detail {

LocalPencil::LocalPencil(const Surface& a, const Surface& b, const Frame& focus, const Region& where, const Box* box)
    : given{&a, &b},
      surfaces{Implicit(natural_of(a), a.get_if<Quadric>(), focus),
               Implicit(natural_of(b), b.get_if<Quadric>(), focus)},
      frame(focus),
      certifier(Certifier(a, b).about(focus.origin)),
      zone{&natural_of(a), &natural_of(b), natural_of(b).shape == Shape::general ? &certifier : nullptr, where},
      planes(clip_planes(natural_of(a), natural_of(b), box, where.limit)),
      pencil(surfaces[0].matrix, surfaces[1].matrix),
      det(determinant(pencil.a, pencil.b)),
      roots(det) {
  // A change of limit / scale moves a typical surface by the limit. One that is small along the curve may be larger by
  // this margin, and by more over a region that is smaller than the frame. The proof decides, so these only save time.
  constexpr double margin = 256;
  constexpr double widest = 1e-2;
  const double zoom = std::max(1.0, frame.scale / (where.radius() + where.limit));
  largest_change = std::min(widest, margin * square(zoom) * where.limit / frame.scale + matrix_rounding);
}

LocalPencil::Member LocalPencil::at(double angle) const {
  const auto [u, v] = rotation(angle);
  const double second = v == 0 ? 0 : v / pencil.apart;
  return {pencil.at(u, v), {u - second * pencil.along, second}};
}

Frame LocalPencil::wide_frame() const {
  return {frame.origin,
          times_power_of_two(frame.scale, binary_order(exact_frame(frame, zone.region).scale / frame.scale))};
}

}  // namespace segre::detail
