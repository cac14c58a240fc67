// Without OpenCASCADE, the benchmark times segre alone.
#include "bench.hpp"

namespace segre::bench {

std::optional<double> time_peer(const io::Job& /*job*/) { return std::nullopt; }

}  // namespace segre::bench
