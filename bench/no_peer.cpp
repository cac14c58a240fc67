// Without OpenCASCADE, the benchmark times segre alone.
#include "bench.hpp"

namespace segre::bench {

std::string peer_name() { return ""; }
Peers try_peers(const io::Job& /*job*/) { return {}; }
void time_peers(const io::Job& /*job*/, const Peers& /*peers*/, Measurement& /*out*/) {}
void print_conics(std::ostream& /*out*/) {}
void print_approaches(std::ostream& /*out*/) {}
void print_booleans(std::ostream& /*out*/) {}

}  // namespace segre::bench
