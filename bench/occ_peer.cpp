// GeomAPI_IntSS and the analytic classes under it, on the untrimmed surfaces.
#include <GeomAPI_IntSS.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <IntAna_IntQuadQuad.hxx>
#include <IntAna_QuadQuadGeo.hxx>
#include <IntAna_Quadric.hxx>
#include <Standard_Version.hxx>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <iostream>
#include <variant>

#include "bench.hpp"
#include "io/isolated.hpp"
#include "segre/occ.hpp"

namespace segre::bench {
namespace {

using Analytic = std::variant<gp_Pln, gp_Cylinder, gp_Sphere, gp_Cone>;

std::optional<Analytic> analytic(const Handle(Geom_Surface) & surface) {
  const GeomAdaptor_Surface view(surface);
  switch (view.GetType()) {
    case GeomAbs_Plane:
      return view.Plane();
    case GeomAbs_Cylinder:
      return view.Cylinder();
    case GeomAbs_Sphere:
      return view.Sphere();
    case GeomAbs_Cone:
      return view.Cone();
    default:
      return std::nullopt;
  }
}

/// GeomAPI_IntSS never returns on some real pairs.
constexpr unsigned deadline_seconds = 3;

/// A child only shows that the call ends. It would be slowed by copying each page that it writes, so the time is taken
/// here, as segre's is.
template <class Call>
bool ends(Call call) {
  return io::isolated(deadline_seconds,
                      [&] {
                        call();
                        return true;
                      })
      .has_value();
}

/// Where the geometric class has no answer, only the general one is timed.
template <class A, class B>
double time_analytic(const A& a, const B& b, double tolerance) {
  constexpr double angle = 1e-8;
  const auto geometric = [&] {
    if constexpr (std::is_constructible_v<IntAna_QuadQuadGeo, A, B, double, double>) {
      return IntAna_QuadQuadGeo(a, b, angle, tolerance).TypeInter();
    } else if constexpr (std::is_constructible_v<IntAna_QuadQuadGeo, A, B, double>) {
      return IntAna_QuadQuadGeo(a, b, tolerance).TypeInter();
    } else if constexpr (std::is_constructible_v<IntAna_QuadQuadGeo, A, B>) {
      return IntAna_QuadQuadGeo(a, b).TypeInter();
    } else {
      return IntAna_NoGeometricSolution;
    }
  };
  if (geometric() != IntAna_NoGeometricSolution) return microseconds(geometric);
  if constexpr (std::is_same_v<A, gp_Cylinder> || std::is_same_v<A, gp_Cone>) {
    return microseconds([&] { const IntAna_IntQuadQuad peer(a, IntAna_Quadric(b), tolerance); });
  } else if constexpr (std::is_same_v<B, gp_Cone>) {
    return microseconds([&] { const IntAna_IntQuadQuad peer(b, IntAna_Quadric(a), tolerance); });
  }
  throw std::logic_error("no analytic class takes the pair");
}

std::optional<double> time_analytic(const Handle(Geom_Surface) & a, const Handle(Geom_Surface) & b, double tolerance) {
  std::array pair{analytic(a), analytic(b)};
  if (!pair[0] || !pair[1]) return std::nullopt;
  if (pair[1]->index() < pair[0]->index()) std::swap(pair[0], pair[1]);
  return std::visit([&](const auto& p, const auto& q) { return time_analytic(p, q, tolerance); }, *pair[0], *pair[1]);
}

}  // namespace

std::string peer_name() { return "OpenCASCADE " OCC_VERSION_COMPLETE; }

Peers try_peers(const io::Job& job) {
  const Handle(Geom_Surface) a = occ::from_surface(job.a);
  const Handle(Geom_Surface) b = occ::from_surface(job.b);
  const double tolerance = job.settings.options.tolerance;
  if (a.IsNull() || b.IsNull() || tolerance == 0) return {};
  const Peers peers{ends([&] { const GeomAPI_IntSS answer(a, b, tolerance); }),
                    analytic(a) && analytic(b) && ends([&] { time_analytic(a, b, tolerance); })};
  if (!peers.occ) std::cerr << "segre-bench: GeomAPI_IntSS failed on a job, or ran past " << deadline_seconds << " s\n";
  return peers;
}

void time_peers(const io::Job& job, const Peers& peers, Measurement& out) {
  const Handle(Geom_Surface) a = occ::from_surface(job.a);
  const Handle(Geom_Surface) b = occ::from_surface(job.b);
  const double tolerance = job.settings.options.tolerance;
  if (a.IsNull() || b.IsNull() || tolerance == 0) return;
  out.adapter = microseconds([&] { const occ::IntSS adapter(a, b, tolerance); });
  if (peers.occ) out.occ = microseconds([&] { const GeomAPI_IntSS answer(a, b, tolerance); });
  if (!peers.analytic) return;
  out.analytic = time_analytic(a, b, tolerance);
  const Options unboxed{.tolerance = tolerance};
  out.unboxed = microseconds([&] { return intersect(job.a, job.b, unboxed); });
}

}  // namespace segre::bench
