#include <functional>
#include <iomanip>
#include <map>
#include <ostream>
#include <sstream>

#include "bench.hpp"
#include "io/write/printable.hpp"
#include "segre/nurbs.hpp"

namespace segre::bench {
namespace {

std::string figure(double value) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(value < 1 ? 3 : value < 10 ? 2 : value < 100 ? 1 : 0) << value;
  return text.str();
}

std::optional<double> ratio(std::optional<double> theirs, std::optional<double> ours) {
  return theirs && ours ? std::optional(*theirs / *ours) : std::nullopt;
}

struct Group {
  std::string name;
  std::vector<Measurement> jobs{};

  /// Ascending.
  template <class Pick>
  [[nodiscard]] std::vector<double> column(Pick pick) const {
    std::vector<double> values;
    for (const Measurement& job : jobs) {
      if (const std::optional<double> value = std::invoke(pick, job)) values.push_back(*value);
    }
    std::ranges::sort(values);
    return values;
  }
};

std::vector<Group> groups_of(const std::vector<Measurement>& measurements, bool with_peer) {
  std::vector<Group> groups;
  for (const Measurement& job : measurements) {
    if (job.occ.has_value() != with_peer) continue;
    const auto found = std::ranges::find(groups, job.group, &Group::name);
    (found != groups.end() ? *found : groups.emplace_back(Group{job.group})).jobs.push_back(job);
  }
  return groups;
}

void print_with_peer(const std::vector<Group>& groups, std::ostream& out) {
  print_row({"group", "jobs", "IntSS", "adapter", "slowest", "ratio", "least", "native", "unboxed", "IntAna", "ratio"},
            out);
  for (const Group& group : groups) {
    const std::vector<double> ratios = group.column([](const Measurement& job) { return ratio(job.occ, job.adapter); });
    print_row({group.name, std::to_string(group.jobs.size()), median(group.column(&Measurement::occ)),
               median(group.column(&Measurement::adapter)), figure(group.column(&Measurement::adapter).back()),
               median(ratios), figure(ratios.front()), median(group.column(&Measurement::native)),
               median(group.column(&Measurement::unboxed)), median(group.column(&Measurement::analytic)),
               median(group.column([](const Measurement& job) { return ratio(job.analytic, job.unboxed); }))},
              out);
  }
  out << "Medians, in microseconds, against " << peer_name()
      << ". IntSS and the adapter do equal work: Geom_Surface in,\n"
      << "Geom_Curve out. \"slowest\" is the adapter's longest time, and \"least\" the worst ratio. \"native\" is\n"
      << "segre::intersect with a patch's set-up, and gives formulas.\n"
      << "\"unboxed\" is that without the job's box, as the bare IntAna class has none.\n";
}

void print_alone(const std::vector<Group>& groups, std::ostream& out) {
  print_row({"group, without a peer", "jobs", "native", "slowest", "symbolic", "slowest", "exact", "wide"}, out);
  for (const Group& group : groups) {
    const auto needing = [&](Arithmetic least) {
      return std::to_string(
          std::ranges::count_if(group.jobs, [&](const Measurement& job) { return job.arithmetic >= least; }));
    };
    const std::vector<double> native = group.column(&Measurement::native);
    const std::vector<double> symbolic = group.column(&Measurement::symbolic);
    print_row({group.name, std::to_string(native.size()), median(native), figure(native.back()), median(symbolic),
               symbolic.empty() ? "-" : figure(symbolic.back()), needing(Arithmetic::exact), needing(Arithmetic::wide)},
              out);
  }
  out << "In microseconds; medians but for the slowest. The last two columns count the jobs that needed exact or wide "
         "numbers.\n";
}

}  // namespace

std::string median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.empty() ? "-" : figure((values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2);
}

void print_row(const std::vector<std::string>& cells, std::ostream& out) {
  out << std::left << std::setw(32) << io::printable(cells[0]) << std::right;
  for (std::size_t i = 1; i < cells.size(); ++i) out << std::setw(cells.size() > 8 ? 9 : 12) << cells[i];
  out << std::endl;
}

void print_splines(std::ostream& out) {
  std::map<std::string, std::array<std::vector<double>, 2>> groups;
  for (const io::Job& job : nearly_singular_jobs()) {
    auto& times = groups[job.group];
    for (const Curve& curve : intersect(job.a, job.b).curves) {
      times[0].push_back(microseconds([&] { return to_nurbs(curve); }));
      for (const Surface* surface : {&job.a, &job.b})
        times[1].push_back(microseconds([&] { return parameter_curves(curve, *surface); }));
    }
  }
  print_row({"quartics", "to_nurbs", "slowest", "images", "slowest"}, out);
  for (const auto& [name, times] : groups)
    print_row({name, median(times[0]), figure(std::ranges::max(times[0])), median(times[1]),
               figure(std::ranges::max(times[1]))},
              out);
  out << "In microseconds for one curve; medians but for the slowest. An image is its parameter curves on one "
         "surface.\n";
}

void print_table(const std::vector<Measurement>& measurements, std::ostream& out) {
  const std::vector<Group> compared = groups_of(measurements, true);
  const std::vector<Group> alone = groups_of(measurements, false);
  if (!compared.empty()) print_with_peer(compared, out);
  if (!alone.empty()) print_alone(alone, out << (compared.empty() ? "" : "\n"));
}

}  // namespace segre::bench
