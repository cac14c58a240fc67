// Both engines on the untrimmed surfaces of each pair of adjacent faces, judged by the model's own edges.
#include <BRepAdaptor_Curve.hxx>
#include <GeomAPI_IntSS.hxx>
#include <ShapeAnalysis_Curve.hxx>
#include <Standard_Version.hxx>
#include <iomanip>

#include "io/isolated.hpp"
#include "io/write/printable.hpp"
#include "model.hpp"
#include "source.hpp"

namespace segre::occ {
namespace {

constexpr unsigned deadline_seconds = 5;

struct Score {
  int missed = 0;
  int failed = 0;
  double worst = 0;
  double seconds = 0;
};

/// Where surfaces touch, moving one by the tolerance moves their curve by about √(tolerance · size).
double reach_of(const Model::Border& border) {
  return 4 * (border.tolerance + std::sqrt(border.tolerance * (border.box.high - border.box.low).norm()));
}

template <class Engine>
Score judge(const Model::Face& a, const Model::Face& b, const Model::Border& border) {
  // The first call in a process pays for its page faults.
  const Engine engine(a.given, b.given, border.tolerance);
  const auto start = std::chrono::steady_clock::now();
  const Engine again(a.given, b.given, border.tolerance);
  Score score{.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
  score.failed = engine.IsDone() ? 0 : 1;
  std::vector<Vector3> feet;
  for (const TopoDS_Edge& edge : border.edges) {
    const BRepAdaptor_Curve curve(edge);
    bool found = true;
    for (const double share : {0.07, 0.29, 0.52, 0.74, 0.93}) {
      const gp_Pnt x = curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share));
      std::pair<double, Vector3> nearest(reach_of(border), Vector3::Zero());
      for (int i = 1; engine.IsDone() && i <= engine.NbLines(); ++i) {
        gp_Pnt foot;
        double t = 0;
        if (const double gap = ShapeAnalysis_Curve().Project(engine.Line(i), x, 1e-9, foot, t, false);
            gap < nearest.first)
          nearest = {gap, to_vector(foot.XYZ())};
      }
      found = found && nearest.first < reach_of(border);
      if (nearest.first < reach_of(border)) feet.push_back(nearest.second);
    }
    score.missed += found ? 0 : 1;
  }
  score.worst = std::max(Source(a.given, a.box).farthest(feet), Source(b.given, b.box).farthest(feet));
  return score;
}

void print_row(const std::string& model, std::size_t edges, const char* engine, const Score& score, std::ostream& out) {
  out << std::left << std::setw(32) << io::printable(model) << std::right << std::setw(6) << edges << "  " << std::left
      << std::setw(6) << engine << std::right << std::setw(7) << score.missed << std::setw(8) << score.failed
      << std::scientific << std::setprecision(1) << std::setw(10) << score.worst << std::fixed << std::setprecision(2)
      << std::setw(11) << 1e3 * score.seconds << '\n';
}

}  // namespace

void compare(const std::vector<Model>& models, bool details, std::ostream& out) {
  constexpr std::array engines{"segre", "IntSS"};
  std::size_t total = 0;
  for (const Model& model : models) total += model.borders.size();
  std::size_t done = 0;
  std::size_t coincident = 0;
  std::size_t all_edges = 0;
  std::array<Score, 2> all{};
  io::ProgressBar bar;
  out << "model                            edges  engine missed  failed     worst         ms\n";
  for (const Model& model : models) {
    std::array<Score, 2> scores{};
    std::size_t edges = 0;
    for (const auto& entry : model.borders) {
      const Model::Face& a = model.faces[entry.first[0]];
      const Model::Face& b = model.faces[entry.first[1]];
      const Model::Border& border = entry.second;
      bar.show(++done, total);
      if (intersect(*a.surface, *b.surface, {border.tolerance, border.box}).coincident) {
        ++coincident;
        continue;
      }
      edges += border.edges.size();
      const Score lost{static_cast<int>(border.edges.size()), 1};
      const std::array both{
          io::isolated(deadline_seconds, [&] { return judge<IntSS>(a, b, border); }).value_or(lost),
          io::isolated(deadline_seconds, [&] { return judge<GeomAPI_IntSS>(a, b, border); }).value_or(lost)};
      for (const std::size_t i : {0, 1}) {
        Score score = both[i];
        if (both[0].failed + both[1].failed > 0) score.seconds = 0;
        for (Score* sum : {&scores[i], &all[i]})
          *sum = {sum->missed + score.missed, sum->failed + score.failed, std::max(sum->worst, score.worst),
                  sum->seconds + score.seconds};
        if (!details || score.missed == 0) continue;
        bar.clear();
        out << "  " << engines[i] << " missed " << score.missed << " between faces " << entry.first[0] << " and "
            << entry.first[1] << '\n';
      }
    }
    all_edges += edges;
    bar.clear();
    for (const std::size_t i : {0, 1}) print_row(model.name, edges, engines[i], scores[i], out);
  }
  for (std::size_t i = 0; i < 2 && models.size() > 1; ++i) print_row("all", all_edges, engines[i], all[i], out);
  out << "Left out: " << coincident
      << " pairs of faces on one surface. A pair fails if it is not done, crashes or runs past " << deadline_seconds
      << " s;\nits time is then counted for neither engine. The worst distance from the given surfaces is measured\n"
         "beside the model's edges, in millimetres for STEP and IGES. IntSS is that of "
         "OpenCASCADE " OCC_VERSION_COMPLETE ".\n";
}

}  // namespace segre::occ
