#include <iomanip>
#include <ostream>
#include <sstream>

#include "bench.hpp"

namespace segre::bench {
namespace {

std::string percentile(std::vector<double> values, double share) {
  if (values.empty()) return "-";
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const double value = std::lerp(values[static_cast<std::size_t>(place)],
                                 values[static_cast<std::size_t>(std::ceil(place))], place - std::floor(place));
  std::ostringstream text;
  text << std::fixed << std::setprecision(value < 1 ? 3 : value < 10 ? 2 : value < 100 ? 1 : 0) << value;
  return text.str();
}

}  // namespace

std::string median(std::vector<double> values) { return percentile(std::move(values), 0.5); }

void print_row(const std::vector<std::string>& cells, std::ostream& out) {
  out << std::left << std::setw(32) << cells[0] << std::right;
  for (std::size_t i = 1; i < cells.size(); ++i) out << std::setw(cells.size() > 8 ? 9 : 12) << cells[i];
  out << std::endl;
}

void print_table(const std::vector<Measurement>& measurements, std::ostream& out) {
  std::vector<std::string> groups;
  for (const Measurement& measurement : measurements) {
    if (std::ranges::find(groups, measurement.group) == groups.end()) groups.push_back(measurement.group);
  }
  print_row({"group", "jobs", "segre", "99%", "IntSS", "ratio", "adapter", "IntAna", "symbolic", "exact", "wide"}, out);
  for (const std::string& group : groups) {
    const auto column = [&](auto pick) {
      std::vector<double> values;
      for (const Measurement& job : measurements) {
        if (const std::optional<double> value = job.group == group ? pick(job) : std::nullopt) values.push_back(*value);
      }
      return values;
    };
    const auto ratio = [](std::optional<double> theirs, std::optional<double> ours) {
      return theirs && ours ? std::optional(*theirs / *ours) : std::nullopt;
    };
    const auto needing = [&](Arithmetic least) {
      return std::to_string(std::ranges::count_if(
          measurements, [&](const Measurement& job) { return job.group == group && job.arithmetic >= least; }));
    };
    const std::vector<double> native = column([](const Measurement& job) { return std::optional(job.native); });
    print_row({group, std::to_string(native.size()), median(native), percentile(native, 0.99),
               median(column([](const Measurement& job) { return job.occ; })),
               median(column([&](const Measurement& job) { return ratio(job.occ, job.native); })),
               median(column([&](const Measurement& job) { return ratio(job.occ, job.adapter); })),
               median(column([&](const Measurement& job) { return ratio(job.analytic, job.unboxed); })),
               median(column([](const Measurement& job) { return job.symbolic; })), needing(Arithmetic::exact),
               needing(Arithmetic::wide)},
              out);
  }
  out << "Times are in microseconds, and are medians but for the 99th percentile. \"ratio\" is IntSS over segre, "
         "\"adapter\" is IntSS\n"
         "over segre::occ::IntSS, and \"IntAna\" is that class over segre without a box. The last two columns count "
         "the jobs that\n"
         "needed exact or wide numbers.\n";
}

}  // namespace segre::bench
